//! XML property lists. See <https://unifiedfontobject.org/versions/ufo3/conventions/#xml-property-lists>.

use roxmltree::Node;

use super::Value;
use crate::error::Syntax;
use crate::xml;

pub(crate) fn parse(text: &str) -> Result<Value<'static>, Syntax> {
    content(xml::parse(text, "plist")?.root_element())
}

/// The value in a `<plist>` or a `<lib>`.
pub(crate) fn content(parent: Node<'_, '_>) -> Result<Value<'static>, Syntax> {
    parent
        .first_element_child()
        .map_or(Ok(Value::Absent), value)
}

fn value(node: Node<'_, '_>) -> Result<Value<'static>, Syntax> {
    let text = |node: Node<'_, '_>| node.text().unwrap_or_default().to_owned().into();
    let mut children = node.children().filter(Node::is_element);
    Ok(match node.tag_name().name() {
        "true" => Value::Word("1"),
        "false" => Value::Word("0"),
        "array" => Value::List(children.map(value).collect::<Result<_, _>>()?),
        "dict" => {
            let mut entries = Vec::new();
            while let Some(key) = children.next() {
                let next = children
                    .next()
                    .filter(|next| key.has_tag_name("key") && !next.has_tag_name("key"));
                let next = next.ok_or_else(|| xml::fault(key, "expected a <key> and its value"))?;
                entries.push((text(key), value(next)?));
            }
            Value::Dictionary(entries)
        }
        _ => Value::Text(text(node)),
    })
}
