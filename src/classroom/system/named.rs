//! The files and the variables that a shell command names. A confined command gets these, and no others of the user's.

use std::path::PathBuf;

use super::confinement::find_on_path;

/// The user's variables that a command names, with `~/` for the home.
pub fn variables_in(command: &str) -> Vec<(String, String)> {
    let command = command.replace("~/", "$HOME/").replace("${", "$");
    let mut variables = Vec::new();
    for after_a_dollar in command.split('$').skip(1) {
        let mut words = after_a_dollar
            .split(|character: char| !character.is_alphanumeric() && character != '_');
        if let Some(name) = words.next()
            && let Ok(value) = std::env::var(name)
        {
            variables.push((name.to_owned(), value));
        }
    }
    variables
}

/// The real paths of the files that a command may name: each word and each quoted text, by itself and on `PATH`.
pub fn files_named_by(command: &str) -> Vec<PathBuf> {
    let mut expanded = command.replace("~/", "$HOME/");
    for (name, value) in variables_in(command) {
        expanded = expanded.replace(&format!("${{{name}}}"), &value);
        expanded = expanded.replace(&format!("${name}"), &value);
    }
    let quoted = expanded.split(['"', '\'']);
    let words = expanded
        .split(|character: char| character.is_whitespace() || "\"';&|<>()=@".contains(character));
    let mut files = Vec::new();
    for word in quoted.chain(words) {
        let mut file = PathBuf::from(word);
        if !file.is_absolute() {
            file = find_on_path(word).unwrap_or_default();
        }
        files.extend(file.canonicalize().ok().filter(|file| file.is_file()));
    }
    files
}
