//! What the paths of two files tell of which one the student meant.

use crate::classroom::submission::paths;

/// Words that mark an old copy, and are nobody's name.
const OLD: &str = "old older backup bak bkp copy copia draft previous precedente orig trash cestino unused deprecated";
/// These may be part of a surname, or of a title such as `ProvaFinale`. They count only as the whole
/// name of a folder in lower case, or as all that sets one file's path apart from another's.
const PERHAPS_OLD: &str = "vecchio vecchia vecchi vecchie bozza";
const PERHAPS_A_TEST: &str = "test tests example examples demo tmp temp prova prove esempio esempi";

pub fn is_marked_old(path: &str) -> bool {
    paths::words(path)
        .iter()
        .any(|word| paths::is_among(word, OLD))
}

/// `student` is the submission's name, whose words mark nothing.
pub fn is_older(path: &str, other: &str, student: &str) -> bool {
    let names = paths::words(student);
    let marks = marks_of_age(path, &names);
    let others_marks = marks_of_age(other, &names);
    if marks != others_marks {
        return marks > others_marks;
    }
    is_set_apart(path, other, PERHAPS_OLD, &names)
        && !is_set_apart(other, path, PERHAPS_OLD, &names)
}

fn marks_of_age(path: &str, names: &[String]) -> usize {
    let mut words = paths::words(path);
    words.retain(|word| paths::is_among(word, OLD) && !names.contains(word));
    words.len()
}

/// Whether it is an old copy of `other`, or a test beside it.
pub fn is_behind(path: &str, other: &str, student: &str) -> bool {
    is_older(path, other, student) || is_test_beside(path, other, student)
}

pub fn is_test_beside(path: &str, other: &str, student: &str) -> bool {
    let is_test = |path: &str, other| {
        let stem = paths::stem(path).trim_end_matches(|character: char| character.is_ascii_digit());
        let names = paths::words(student);
        (paths::is_among(stem, PERHAPS_A_TEST) && !names.contains(&stem.to_lowercase()))
            || is_set_apart(path, other, PERHAPS_A_TEST, &names)
    };
    is_test(path, other) && !is_test(other, path)
}

/// Whether one of `marks` is a folder of the path, or is all that tells it from the other.
fn is_set_apart(path: &str, other: &str, marks: &str, names: &[String]) -> bool {
    let is_mark = |word: &str| {
        marks.split(' ').any(|mark| mark == word) && !names.iter().any(|name| name == word)
    };
    if paths::folder(path).split('/').any(is_mark) {
        return true;
    }
    let mut words = paths::words(path);
    let is_marked = words.iter().any(|word| is_mark(word));
    words.retain(|word| !is_mark(word));
    is_marked && words == paths::words(other)
}

/// Whether `path` lies in an archive of the folder that `loose` is in.
pub fn is_archived_copy(path: &str, loose: &str) -> bool {
    let archives = |path: &str| {
        path.split('/')
            .filter(|part| paths::is_archive(part))
            .count()
    };
    let folder = paths::name(paths::project_folder(loose));
    let is_that_folder = |part: &str| {
        part == folder || (paths::is_archive(part) && part.split('.').next() == Some(folder))
    };
    let has_folder = path.split('/').any(is_that_folder);
    archives(path) > archives(loose)
        && (has_folder || paths::is_within(path, paths::project_folder(loose)))
}

/// The items that share the lowest rank, in their order.
pub fn lowest<Rank: Ord + Copy, T>(ranked: Vec<(Rank, T)>) -> Vec<T> {
    let best = ranked.iter().map(|(rank, _)| *rank).min();
    let mut kept = Vec::new();
    for (rank, item) in ranked {
        if Some(rank) == best {
            kept.push(item);
        }
    }
    kept
}
