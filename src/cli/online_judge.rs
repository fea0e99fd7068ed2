//! The `checker` command, which online judges call. The checker of event files is `crate::checker`.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;

use super::{Console, Failure, NOT_DONE, Outcome, bail, files, guard};
use crate::checker::lint::fix::first_uncanonical_line;
use crate::classroom::online_judges::protocols::{self, TESTLIB_FAILURE};
use crate::diff::{Judgement, Strictness, judge};

const KATTIS_RIGHT: u8 = 42;
const KATTIS_WRONG: u8 = 43;

/// Act as the checker of an online judge
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  finanziamenti checker testlib year.in student.out year.ans")]
pub struct Arguments {
    /// As in `diff`; for kattis-input, refuse warnings
    #[arg(long)]
    strict: bool,

    /// As in `diff`
    #[arg(long)]
    exact: bool,

    protocol: Protocol,

    /// The arguments that the online judge passes
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    args: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Protocol {
    /// INPUT ANSWER FEEDBACK_DIR [WORD…], with the output on stdin
    Kattis,
    /// [WORD…], with the input to validate on stdin
    KattisInput,
    /// INPUT STUDENT ANSWER [REPORT [-appes]]
    Testlib,
    /// INPUT ANSWER STUDENT [WORD…]
    Cms,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> u8 {
        let paths = self.paths();
        let outcome = match (self.protocol, &paths[..]) {
            (Protocol::Kattis, &[input, answer, folder, ..]) => {
                self.kattis(input, answer, folder, console)
            }
            (Protocol::KattisInput, _) => self.kattis_input(console),
            (Protocol::Testlib, &[input, student, answer, ref rest @ ..])
                if rest.len() <= 1 || is_appes(&rest[1..]) =>
            {
                self.testlib([input, answer, student], rest, console)
            }
            (Protocol::Cms, &[input, answer, student, ..]) => {
                self.cms([input, answer, student], console)
            }
            _ => Err(Failure::new(
                "wrong number of arguments; see `finanziamenti checker --help`",
            )),
        };
        outcome.unwrap_or_else(|failure| {
            if self.protocol == Protocol::Testlib {
                console.tell(&format!("FAIL {}\n", failure.message));
                return TESTLIB_FAILURE;
            }
            console.tell(&failure.render());
            NOT_DONE
        })
    }

    /// testlib's callers may name the test's set and group anywhere among them.
    fn paths(&self) -> Vec<&Path> {
        let (mut paths, mut arguments) = (Vec::new(), self.args.iter());
        while let Some(argument) = arguments.next() {
            if self.protocol == Protocol::Testlib
                && (argument == "--testset" || argument == "--group")
            {
                arguments.next();
            } else {
                paths.push(Path::new(argument));
            }
        }
        paths
    }

    /// Kattis passes a problem's options as words. Those meant for its own checker are ignored.
    fn has_word(&self, word: &str) -> bool {
        let paths = if self.protocol == Protocol::KattisInput {
            0
        } else {
            3
        };
        matches!(self.protocol, Protocol::Kattis | Protocol::KattisInput)
            && self
                .args
                .iter()
                .skip(paths)
                .any(|argument| argument == word)
    }

    /// Whatever is wrong with the input or the answer is a failure, and never the student's.
    fn judge(
        &self,
        [input, answer, student]: [&Path; 3],
        console: &Console,
    ) -> Result<Judgement, Failure> {
        let checked = files::events(input, console)?;
        let Some(events) = checked.events() else {
            let first = checked
                .diagnostics()
                .find(|finding| finding.severity == crate::Severity::Error);
            bail!(
                "the input is invalid: {}",
                first.map(|finding| finding.to_string()).unwrap_or_default()
            );
        };
        let answer = files::source(answer)?;
        if !answer.text().trim().is_empty()
            && let Some(mistake) = judge(events, &answer, Strictness::Lenient, console.engines())?
                .mistakes
                .first()
        {
            bail!("the answer file is wrong: {}", mistake.summary());
        }
        let strictness = Strictness::of(
            self.strict || self.has_word("strict"),
            self.exact || self.has_word("exact"),
        );
        // An endless loop is the student's doing, and so, to testlib, is a missing file.
        let is_students = |kind| {
            kind == ErrorKind::FileTooLarge
                || (kind == ErrorKind::NotFound && self.protocol == Protocol::Testlib)
        };
        match files::source(student) {
            Err(failure) if failure.kind.is_some_and(is_students) => {
                Ok(Judgement::unreadable(failure.message))
            }
            output => Ok(judge(events, &output?, strictness, console.engines())?),
        }
    }

    /// `rest` has the report's path, and then the flag for XML, if they were given.
    fn testlib(&self, files: [&Path; 3], rest: &[&Path], console: &Console) -> Outcome {
        guard::ensure_apart(rest.first().copied(), || {
            Ok(files.map(Path::to_owned).into())
        })?;
        let judged = self
            .judge(files, console)
            .map_err(|failure| failure.message);
        let (code, text) = protocols::testlib(judged, rest.len() > 1);
        match rest.first() {
            Some(report) => write(report, &text)?,
            None => console.tell(&text),
        }
        Ok(code)
    }

    fn cms(&self, files: [&Path; 3], console: &Console) -> Outcome {
        let (score, message) = protocols::cms(&self.judge(files, console)?);
        console.tell(&message);
        console.print(score).map(|()| 0)
    }

    fn kattis(&self, input: &Path, answer: &Path, folder: &Path, console: &Console) -> Outcome {
        let files = [input, answer, Path::new("-")];
        let [judges_file, teams_file] =
            ["judgemessage.txt", "teammessage.txt"].map(|name| folder.join(name));
        guard::ensure_apart([&*judges_file, &teams_file], || {
            Ok(files.map(Path::to_owned).into())
        })?;
        let judgement = self.judge(files, console)?;
        write(&judges_file, &protocols::kattis_judge_message(&judgement))?;
        let Some(first) = judgement.mistakes.first() else {
            return Ok(KATTIS_RIGHT);
        };
        write(&teams_file, &protocols::kattis_team_message(first))?;
        Ok(KATTIS_WRONG)
    }

    fn kattis_input(&self, console: &Console) -> Outcome {
        let checked = files::events(Path::new("-"), console)?;
        let is_refused = files::status(&checked, self.strict || self.has_word("strict"))
            != super::ALL_WELL
            || checked.source.text().is_empty()
            || !checked.source.saved_as.is_empty();
        if is_refused {
            checked
                .diagnostics()
                .for_each(|diagnostic| console.tell(&format!("{diagnostic}\n")));
        } else if let Some(line) = first_uncanonical_line(&checked.source) {
            console.tell(&format!("line {line} is not in canonical form: one event, single spaces, plain numbers, and LF at its end\n"));
        } else {
            return Ok(KATTIS_RIGHT);
        }
        Ok(KATTIS_WRONG)
    }
}

fn is_appes(rest: &[&Path]) -> bool {
    matches!(rest, [flag] if flag.as_os_str().eq_ignore_ascii_case("-appes"))
}

fn write(path: &Path, text: &str) -> Result<(), Failure> {
    super::replace::with_bytes(path, text.as_bytes())
        .map_err(|error| Failure::on_file("write", path, &error))
}
