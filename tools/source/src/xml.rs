//! XML, parsed within the limits.

use quick_xml::events::Event;
use roxmltree::{Document, Node, ParsingOptions};

use crate::error::Syntax;
use crate::limits::{MAX_NESTING, MAX_VALUES};
use crate::plist::finite;

/// Parses a document whose outermost element must be `root`.
pub(crate) fn parse<'a>(text: &'a str, root: &str) -> Result<Document<'a>, Syntax> {
    check_nesting(text)?;
    let options = ParsingOptions {
        allow_dtd: true,
        nodes_limit: MAX_VALUES / 4,
        ..Default::default()
    };
    let document = Document::parse_with_options(text, options).map_err(|error| {
        use roxmltree::Error::{
            NoRootNode, NodesLimitReached, UnclosedRootNode, UnexpectedEndOfStream,
        };
        match error {
            NoRootNode | UnclosedRootNode | UnexpectedEndOfStream => {
                Syntax::at(text, text.trim_end().len(), "the file ends too soon")
            }
            NodesLimitReached => Syntax::at(
                text,
                0,
                format!("over the limit of {} XML nodes", MAX_VALUES / 4),
            ),
            _ => {
                let cause = error
                    .to_string()
                    .replace(&format!(" at {}", error.pos()), "");
                Syntax {
                    line: error.pos().row as usize,
                    cause,
                }
            }
        }
    })?;
    match document.root_element() {
        element if element.has_tag_name(root) => Ok(document),
        element => Err(fault(element, format!("expected <{root}>"))),
    }
}

/// roxmltree recurses into each element, so a deep document would overflow the stack.
fn check_nesting(text: &str) -> Result<(), Syntax> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut depth = 0;
    loop {
        let cause = match reader.read_event() {
            Ok(Event::Start(_)) if depth == MAX_NESTING => {
                format!("over the nesting limit of {MAX_NESTING} levels")
            }
            // An entity could hold elements that are not counted here. No font editor declares any.
            Ok(Event::DocType(declared)) if declared.contains('[') => {
                "a DOCTYPE with its own declarations is not read".into()
            }
            Ok(Event::Eof) => return Ok(()),
            Ok(event) => {
                depth += usize::from(matches!(event, Event::Start(_)));
                depth = depth.saturating_sub(usize::from(matches!(event, Event::End(_))));
                continue;
            }
            Err(error) => return Err(Syntax::at(text, reader.error_position() as usize, error)),
        };
        return Err(Syntax::at(text, reader.buffer_position() as usize, cause));
    }
}

pub(crate) fn fault(node: Node<'_, '_>, cause: impl ToString) -> Syntax {
    Syntax::at(node.document().input_text(), node.range().start, cause)
}

pub(crate) fn children<'a, 'input>(
    node: Node<'a, 'input>,
    tag: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

/// The `inner` children of each `outer` child.
pub(crate) fn grandchildren<'a, 'input>(
    node: Node<'a, 'input>,
    outer: &'static str,
    inner: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    children(node, outer).flat_map(move |child| children(child, inner))
}

pub(crate) fn required<'a>(node: Node<'a, '_>, name: &str) -> Result<&'a str, Syntax> {
    let missing = || fault(node, format!("<{}> has no {name}", node.tag_name().name()));
    node.attribute(name).ok_or_else(missing)
}

pub(crate) fn number(node: Node<'_, '_>, name: &str) -> Result<Option<f64>, Syntax> {
    node.attribute(name)
        .map(|_| required_number(node, name))
        .transpose()
}

pub(crate) fn required_number(node: Node<'_, '_>, name: &str) -> Result<f64, Syntax> {
    let text = required(node, name)?;
    finite(text).ok_or_else(|| fault(node, format!("{name} must be a number, not \"{text}\"")))
}
