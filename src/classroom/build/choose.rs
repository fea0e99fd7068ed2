//! Which of a submission's files are the program. It is told from the sources alone, never from
//! which choice would pass more cases.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::io;

use super::outline::{Include, Outline};
use super::paths;
use super::unpack::Unpacked;
use crate::source::{SavedAs, Source};
use crate::text::{and_list, visible};

/// Every solution prints this word, and a generator or an IDE's "Hello" does not.
const TELLTALE: &[u8] = b"residuo";
/// Choosing costs more than linearly in this. No student's project comes near it.
const MOST_UNITS: usize = 500;

pub struct SourceFile {
    pub path: String,
    pub text: Vec<u8>,
    /// Whether `text` had to be decoded or trimmed for a compiler to take it.
    pub is_recoded: bool,
    pub outline: Outline,
    /// For each of the outline's includes, the file meant, if it is among the sources.
    pub included: Vec<Option<usize>>,
}

pub struct Sources {
    pub files: Vec<SourceFile>,
    /// The text of each Makefile or IDE project, with its path.
    projects: Vec<(String, String)>,
}

/// Indexes of files.
pub struct Selection {
    /// To compile. The first has `main`, if any has.
    pub units: Vec<usize>,
    /// Those, and all that they include.
    pub involved: BTreeSet<usize>,
    /// Two files that both define something needed, with nothing to choose between them.
    rivals: Option<(String, Vec<usize>)>,
}

impl Sources {
    pub fn read(unpacked: &Unpacked) -> io::Result<Self> {
        let mut sources = Self { files: Vec::new(), projects: Vec::new() };
        for path in &unpacked.files {
            let read = || std::fs::read(unpacked.root.join(path));
            if paths::is_source(path) {
                let (text, is_recoded) = recoded(read()?)?;
                let outline = Outline::of(&text);
                sources.files.push(SourceFile {
                    path: path.clone(),
                    text,
                    is_recoded,
                    outline,
                    included: Vec::new(),
                });
            } else if paths::is_build_file(path) || paths::has_extension(path, "cbp dev vcxproj") {
                sources.projects.push((path.clone(), String::from_utf8_lossy(&read()?).into_owned()));
            }
        }
        for index in 0..sources.files.len() {
            let file = &sources.files[index];
            sources.files[index].included =
                file.outline.includes.iter().map(|it| sources.resolve(&file.path, it)).collect();
        }
        Ok(sources)
    }

    /// The file of that name, as a compiler with the author's search path and file system found it.
    fn resolve(&self, from: &str, include: &Include) -> Option<usize> {
        let literal = paths::normal(&paths::join(paths::folder(from), &include.path.replace('\\', "/")));
        let namesakes =
            (0..self.files.len()).filter(|&it| paths::shared_ending(self.path(it), &include.path) > 0);
        namesakes.filter(|&it| !include.is_standard() && self.path(it) != from).min_by_key(|&it| {
            let path = self.path(it);
            let is_literal = literal.as_ref().map(|it| (it == path, it.eq_ignore_ascii_case(path)));
            let likeness = Reverse((is_literal, paths::shared_ending(path, &include.path)));
            (
                likeness,
                paths::outdatedness(path).abs_diff(paths::outdatedness(from)),
                paths::distance(path, from),
            )
        })
    }

    pub fn path(&self, index: usize) -> &str {
        &self.files[index].path
    }

    pub fn units(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.files.len()).filter(|&index| paths::is_unit(self.path(index)))
    }

    /// What `cc *.c` takes: those at the top if there are any, else all.
    pub fn plain_units(&self) -> Vec<usize> {
        let is_at_top = |index: &usize| !self.path(*index).contains('/');
        let has_top = self.units().any(|index| is_at_top(&index));
        self.units().filter(|index| !has_top || is_at_top(index)).collect()
    }

    /// The error says why no one program stands out.
    pub fn choose(&self) -> Result<Selection, String> {
        if self.units().count() > MOST_UNITS {
            return Err(format!("the submission has more than {MOST_UNITS} .c files"));
        }
        let mains = self.units().filter(|&index| self.files[index].outline.has_main);
        let mut programs: Vec<Selection> = mains.map(|main| self.program_of(main)).collect();
        let included: Vec<usize> = programs
            .iter()
            .flat_map(|it| it.involved.iter().filter(|&&file| file != it.units[0]))
            .copied()
            .collect();
        let main = |program: &Selection| self.path(program.units[0]);
        keep_least(&mut programs, |it| paths::outdatedness(main(it)));
        keep_least(&mut programs, |it| !it.involved.iter().any(|&file| self.has_telltale(file)));
        // What lies in a subfolder of a program's folder is that program's baggage.
        let homes: Vec<&str> = programs.iter().map(|it| paths::project_folder(main(it))).collect();
        keep_least(&mut programs, |it| {
            homes.iter().any(|home| paths::is_within(paths::project_folder(main(it)), home))
        });
        keep_least(&mut programs, |it| (paths::auxiliariness(main(it)), included.contains(&it.units[0])));
        if programs.iter().all(|it| paths::distance(main(it), main(&programs[0])) == 0) {
            keep_least(&mut programs, |it| !self.is_in_a_project(main(it)));
            keep_least(&mut programs, |it| !paths::has_extension(main(it), "c"));
        }
        let texts = |program: &Selection| {
            program.involved.iter().map(|&it| &self.files[it].text).collect::<BTreeSet<_>>()
        };
        if programs.iter().any(|it| texts(it) != texts(&programs[0])) {
            let names = and_list(programs.iter().map(|it| visible(main(it))));
            return Err(format!("{names} each have a `main`, and nothing shows which program is meant"));
        }
        let Some(program) = programs.into_iter().next() else {
            return Ok(self.selection(self.plain_units()));
        };
        match &program.rivals {
            Some((name, files)) => {
                let files = and_list(files.iter().map(|&it| visible(self.path(it))));
                Err(format!("{files} each define `{name}`, and nothing shows which is meant"))
            }
            None => Ok(program),
        }
    }

    /// The file, and then the nearest one that defines each name that is still missing.
    fn program_of(&self, main: usize) -> Selection {
        let mut program = self.selection(vec![main]);
        loop {
            let missing = self.missing(&program);
            let helpers =
                self.units().filter(|it| !program.involved.contains(it) && !self.files[*it].outline.has_main);
            let wanted = missing.iter().map(|name| {
                let defines = |&it: &usize| self.files[it].outline.exported.contains(*name);
                (name, helpers.clone().filter(defines).collect::<Vec<_>>())
            });
            // A name that only one file has goes first, as that file may settle the others.
            let Some((name, mut definers)) = wanted.filter(|it| !it.1.is_empty()).min_by_key(|it| it.1.len())
            else {
                return program;
            };
            keep_least(&mut definers, |&it| {
                let path = self.path(it);
                let has_header =
                    program.involved.iter().any(|&other| paths::stem(self.path(other)) == paths::stem(path));
                let age = paths::outdatedness(path).abs_diff(paths::outdatedness(self.path(main)));
                (
                    age,
                    paths::auxiliariness(path),
                    !has_header,
                    paths::distance(path, self.path(main)),
                    !self.is_in_a_project(path),
                )
            });
            let differ = definers.iter().any(|&it| self.files[it].text != self.files[definers[0]].text);
            let rivals = program.rivals.or(differ.then(|| ((*name).to_owned(), definers.clone())));
            program = Selection { rivals, ..self.selection([&program.units[..], &definers[..1]].concat()) };
        }
    }

    /// A unit that another includes is not compiled again.
    pub fn selection(&self, mut units: Vec<usize>) -> Selection {
        let mut included = BTreeSet::new();
        let mut unread = units.clone();
        while let Some(file) = unread.pop() {
            unread.extend(self.files[file].included.iter().flatten().filter(|&&it| included.insert(it)));
        }
        let first = units.first().copied();
        units.retain(|unit| !included.contains(unit) || Some(*unit) == first);
        included.extend(&units);
        Selection { units, involved: included, rivals: None }
    }

    /// The names that the program uses and does not define. Most are the C library's.
    pub fn missing(&self, program: &Selection) -> BTreeSet<&str> {
        let outlines = program.involved.iter().map(|&it| &self.files[it].outline);
        // What is `static` in one unit is of no use to another.
        let is_shared = |file: &usize, name: &str| {
            let outline = &self.files[*file].outline;
            outline.exported.contains(name)
                || (!program.units.contains(file) && outline.defined.contains(name))
        };
        let used = outlines.flat_map(|outline| outline.used.difference(&outline.defined)).map(String::as_str);
        used.filter(|name| !program.involved.iter().any(|file| is_shared(file, name))).collect()
    }

    fn has_telltale(&self, file: usize) -> bool {
        self.files[file].text.windows(TELLTALE.len()).any(|it| it.eq_ignore_ascii_case(TELLTALE))
    }

    fn is_in_a_project(&self, path: &str) -> bool {
        let names = [paths::name(path).to_owned(), format!("{}.o", paths::stem(path))];
        let is_separator = |it: char| !it.is_alphanumeric() && !"._-".contains(it);
        let mut above =
            self.projects.iter().filter(|(project, _)| paths::is_within(path, paths::folder(project)));
        above.any(|(_, text)| text.split(is_separator).any(|word| names.iter().any(|name| name == word)))
    }
}

pub fn keep_least<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let least = items.iter().map(&key).min();
    items.retain(|item| Some(key(item)) == least);
}

/// Visual Studio may save UTF-16, and old editors end a file with Ctrl-Z.
fn recoded(bytes: Vec<u8>) -> io::Result<(Vec<u8>, bool)> {
    let source = Source::new(bytes.clone())?;
    let is_recoded = source.saved_as.iter().any(|(form, _)| matches!(form, SavedAs::Utf16 | SavedAs::CtrlZ));
    Ok((if is_recoded { source.text().into() } else { bytes }, is_recoded))
}
