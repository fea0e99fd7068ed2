//! Files saved from e-mail, which only their names relate to one another. Each program is a student.

use std::collections::{BTreeMap, BTreeSet};

use super::paths;

/// What a student sends beside the program.
const ATTACHMENTS: &str =
    "pdf doc docx odt rtf pages txt md tex aux log png jpg jpeg ppt pptx xls xlsx eml exe o";
/// Words in a file's name that do not tell whose it is.
const COMMON_WORDS: &str = "relazione report progetto project finanziamenti codice code main lab \
    laboratorio algoritmi esame finale di del";
const SEPARATORS: [char; 4] = ['_', '-', ' ', '.'];

/// A file or a folder at the top of the class.
pub struct Item {
    pub name: String,
    pub is_folder: bool,
    /// Whether it is a C file with a `main`.
    pub is_program: bool,
}

/// The names of the submissions that each loose file belongs to. A report that goes with a program has none.
pub fn owners(items: &[Item]) -> BTreeMap<&str, Vec<String>> {
    let mut owners = owners_of_sources(items);
    let is_sent_along =
        |item: &&Item| !item.is_folder && !item.is_program && is_attachment(&item.name);
    let mut senders = Senders::default();
    for item in items.iter().filter(|item| !is_sent_along(item)) {
        senders.add(&item.name);
    }
    // `Neri_relazione.pdf` goes with `Neri.c`. With no program, a student's first file stands for them all.
    let mut attachments: Vec<&Item> = items.iter().filter(is_sent_along).collect();
    attachments.sort_by_key(|item| !may_be_run(&item.name));
    let mut without_program = BTreeSet::new();
    for item in attachments {
        let words = sender_words(&item.name);
        let is_related = |other: &Sender| {
            let is_alike = other.words.is_subset(&words) || words.is_subset(&other.words);
            other.words == words || (is_alike && !may_be_run(&item.name))
        };
        let has_program = senders.sharing(&words).any(is_related);
        if has_program || (!words.is_empty() && !without_program.insert(words)) {
            owners.insert(&item.name, Vec::new());
        }
    }
    owners
}

/// `Rossi_lista.c` goes with `Rossi_main.c`. If two programs fit it as well, both get it.
fn owners_of_sources(items: &[Item]) -> BTreeMap<&str, Vec<String>> {
    let mut programs = Senders::default();
    let mut helpers = Vec::new();
    for item in items.iter().filter(|item| !item.is_folder) {
        if item.is_program {
            programs.add(&item.name);
        } else if paths::is_source(paths::without_txt(&item.name)) {
            helpers.push(item.name.as_str());
        }
    }
    let headers = helpers
        .iter()
        .filter(|name| !paths::is_unit(paths::without_txt(name)));
    let header_prefixes: BTreeSet<&str> = headers.map(|name| without_last_word(name)).collect();

    let mut files_of: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for helper in helpers {
        let mut found = programs.named_in(helper);
        // `Rossi_lista.h` shows that `Rossi` is a name, so `Rossi_esercizio.c` is the same student's.
        let prefix = without_last_word(helper);
        if found.is_empty() && header_prefixes.contains(prefix) {
            found = programs.starting_with(prefix);
        }
        for program in found {
            files_of
                .entry(program)
                .or_insert_with(|| vec![program])
                .push(helper);
        }
    }

    let mut uses: BTreeMap<&str, usize> =
        items.iter().map(|item| (item.name.as_str(), 1)).collect();
    for files in files_of.values() {
        *uses.entry(shared_start(files)).or_default() += 1;
    }
    let mut owners: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for (program, files) in &files_of {
        let start = shared_start(files);
        let is_a_name = uses[start] == 1 && !sender_words(start).is_empty();
        let student = if is_a_name { start } else { program };
        for file in files {
            owners.entry(file).or_default().push(student.to_owned());
        }
    }
    owners
}

struct Sender<'a> {
    name: &'a str,
    words: BTreeSet<String>,
}

/// Files by each word of their names, so that a large class needs no search of every pair.
#[derive(Default)]
struct Senders<'a> {
    all: Vec<Sender<'a>>,
    by_word: BTreeMap<String, Vec<usize>>,
}

impl<'a> Senders<'a> {
    fn add(&mut self, name: &'a str) {
        let words = sender_words(name);
        for word in &words {
            self.by_word
                .entry(word.clone())
                .or_default()
                .push(self.all.len());
        }
        self.all.push(Sender { name, words });
    }

    /// Those that have one of these words, perhaps more than once.
    fn sharing(&self, words: &BTreeSet<String>) -> impl Iterator<Item = &Sender<'a>> {
        let indexes = words
            .iter()
            .filter_map(|word| self.by_word.get(word))
            .flatten();
        indexes.map(|&index| &self.all[index])
    }

    /// The names whose words are all in the file's name. Of these, only the ones with the most.
    fn named_in(&self, file: &str) -> BTreeSet<&'a str> {
        let words = sender_words(file);
        let mut named: Vec<&Sender> = self.sharing(&words).collect();
        named.retain(|sender| sender.words.is_subset(&words));
        let most = named.iter().map(|sender| sender.words.len()).max();
        named.retain(|sender| Some(sender.words.len()) == most);
        named.iter().map(|sender| sender.name).collect()
    }

    fn starting_with(&self, prefix: &str) -> BTreeSet<&'a str> {
        let has_prefix = |name: &&str| {
            name.strip_prefix(prefix)
                .is_some_and(|rest| rest.starts_with(SEPARATORS))
        };
        let words = sender_words(prefix);
        self.sharing(&words)
            .map(|sender| sender.name)
            .filter(has_prefix)
            .collect()
    }
}

fn sender_words(name: &str) -> BTreeSet<String> {
    let stem = paths::stem(paths::without_txt(name).trim_end_matches(".gz"));
    let stem = stem.trim_end_matches(".synctex").trim_end_matches(".tar");
    let words = paths::words(stem).into_iter();
    words
        .filter(|word| !paths::is_among(word, COMMON_WORDS))
        .collect()
}

/// `Rossi` for `Rossi_lista.h`.
fn without_last_word(name: &str) -> &str {
    let stem = paths::stem(paths::without_txt(name));
    stem.rsplit_once(SEPARATORS).map_or("", |(start, _)| start)
}

/// The whole words that all the names start with.
fn shared_start<'a>(names: &[&'a str]) -> &'a str {
    let first = names[0];
    let lengths = names
        .iter()
        .map(|name| crate::text::common_prefix(first, name));
    let shared = &first[..lengths.min().unwrap_or(0)];
    shared
        .rsplit_once(SEPARATORS)
        .map_or("", |(start, _)| start)
}

pub fn is_attachment(name: &str) -> bool {
    paths::has_extension(paths::without_txt(name), ATTACHMENTS) || name.ends_with(".synctex.gz")
}

/// A file that may be run goes only with its exact namesake.
fn may_be_run(name: &str) -> bool {
    paths::has_extension(name, "txt exe")
}

/// Whether a line of C starts a `main`, outside comments and `#if`. It only tells whose a file is, before
/// there is a submission to give to the compiler.
pub fn has_main(text: &str) -> bool {
    let mut conditions = 0_u32;
    let mut is_in_comment = false;
    for line in text.lines().map(str::trim) {
        if line.starts_with("#if") {
            conditions += 1;
        } else if line.starts_with("#endif") {
            conditions = conditions.saturating_sub(1);
        }
        let before_bracket = line.split_once('(').map_or("", |(before, _)| before);
        let words: Vec<&str> = before_bracket.split_whitespace().collect();
        let starts_main = matches!(words[..], ["main"] | ["int" | "void", "main"]);
        if starts_main && conditions == 0 && !is_in_comment {
            return true;
        }
        if line.contains("/*") || line.contains("*/") {
            is_in_comment = line.rfind("/*") > line.rfind("*/");
        }
    }
    false
}
