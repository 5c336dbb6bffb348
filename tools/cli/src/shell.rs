//! Commands that a message suggests, spelled so that they can be pasted.

use std::path::Path;

/// A path as an argument by itself.
pub fn path(path: &Path) -> String {
    let name = path.display().to_string();
    if name.starts_with('-') {
        // It would be taken for a flag.
        return word(&Path::new(".").join(path).display().to_string());
    }
    word(&name)
}

/// A flag and its value.
pub fn option(flag: &str, value: &str) -> String {
    let between = if value.starts_with('-') { '=' } else { ' ' };
    format!("{flag}{between}{}", word(value))
}

fn word(word: &str) -> String {
    // To PowerShell a comma makes a list, and `@` names a variable.
    let plain = if cfg!(windows) {
        r"-_./:+\"
    } else {
        "-_./:+,@"
    };
    let is_plain = |c: char| c.is_alphanumeric() || plain.contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else if cfg!(windows) {
        // Windows takes backslashes as they are, except before a quote. Both of its shells read `""` as one.
        let parts = word.split('"').map(|part| {
            let backslashes = &part[part.trim_end_matches('\\').len()..];
            format!("{part}{backslashes}")
        });
        format!("\"{}\"", Vec::from_iter(parts).join("\"\""))
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
