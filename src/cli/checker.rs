//! The `checker` command, which online judges call. The checker of inputs is `crate::checker`.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::common::{ALL_WELL, Console, Failure, NOT_DONE, Outcome, bail, files, guard, replace};
use crate::checker::Severity;
use crate::checker::lint::fix::first_uncanonical_line;
use crate::classroom::online_judges::protocols::{self, TESTLIB_FAILURE, TestlibReport};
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

/// The files of one judgement.
#[derive(Clone, Copy)]
struct Paths<'a> {
    input: &'a Path,
    answer: &'a Path,
    student: &'a Path,
}

impl Paths<'_> {
    fn all(self) -> Vec<PathBuf> {
        vec![self.input.into(), self.answer.into(), self.student.into()]
    }
}

impl Arguments {
    pub fn execute(self, console: &Console) -> u8 {
        match self.follow_protocol(console) {
            Ok(code) => code,
            Err(failure) if self.protocol == Protocol::Testlib => {
                console.tell(&format!("FAIL {}\n", failure.message));
                TESTLIB_FAILURE
            }
            Err(failure) => {
                console.tell(&failure.render());
                NOT_DONE
            }
        }
    }

    fn follow_protocol(&self, console: &Console) -> Outcome {
        match (self.protocol, &self.paths()[..]) {
            (Protocol::Kattis, &[input, answer, folder, ..]) => {
                let student = Path::new("-");
                self.kattis(
                    Paths {
                        input,
                        answer,
                        student,
                    },
                    folder,
                    console,
                )
            }
            (Protocol::KattisInput, _) => self.kattis_input(console),
            (Protocol::Testlib, &[input, student, answer, ref rest @ ..])
                if rest.len() <= 1 || is_appes(&rest[1..]) =>
            {
                self.testlib(
                    Paths {
                        input,
                        answer,
                        student,
                    },
                    rest,
                    console,
                )
            }
            (Protocol::Cms, &[input, answer, student, ..]) => self.cms(
                Paths {
                    input,
                    answer,
                    student,
                },
                console,
            ),
            _ => bail!("wrong number of arguments; see `finanziamenti checker --help`"),
        }
    }

    /// testlib's callers may name the test's set and group anywhere among them.
    fn paths(&self) -> Vec<&Path> {
        let mut paths = Vec::new();
        let mut arguments = self.args.iter();
        while let Some(argument) = arguments.next() {
            let takes_a_value = argument == "--testset" || argument == "--group";
            if self.protocol == Protocol::Testlib && takes_a_value {
                arguments.next();
            } else {
                paths.push(Path::new(argument));
            }
        }
        paths
    }

    /// Kattis passes a problem's options as words. Those meant for its own checker are ignored.
    fn has_word(&self, word: &str) -> bool {
        let paths_before = match self.protocol {
            Protocol::Kattis => 3,
            Protocol::KattisInput => 0,
            Protocol::Testlib | Protocol::Cms => return false,
        };
        let mut words = self.args.iter().skip(paths_before);
        words.any(|argument| argument == word)
    }

    /// Whatever is wrong with the input or the answer is a failure, and never the student's.
    fn judge(&self, paths: Paths, console: &Console) -> Result<Judgement, Failure> {
        let checked = files::events(paths.input, console)?;
        let Some(events) = checked.events() else {
            let mut diagnostics = checked.diagnostics();
            let first = diagnostics.find(|first| first.severity == Severity::Error);
            let first = first.map(|first| first.to_string()).unwrap_or_default();
            bail!("the input is invalid: {first}");
        };
        let answer = files::source(paths.answer)?;
        if !answer.text().trim().is_empty() {
            let judgement = judge(events, &answer, Strictness::Lenient, console.engines())?;
            if !judgement.is_right() {
                bail!(
                    "the answer file is wrong: {}",
                    protocols::first_finding(&judgement)
                );
            }
        }

        let output = match files::source(paths.student) {
            Ok(output) => output,
            Err(failure) if self.is_students_doing(&failure) => {
                return Ok(Judgement::unreadable(failure.message));
            }
            Err(failure) => return Err(failure),
        };
        let strict = self.strict || self.has_word("strict");
        let exact = self.exact || self.has_word("exact");
        let strictness = Strictness::of(strict, exact);
        Ok(judge(events, &output, strictness, console.engines())?)
    }

    /// An endless loop is the student's doing, and so, to testlib, is a missing file.
    fn is_students_doing(&self, failure: &Failure) -> bool {
        match failure.kind {
            Some(ErrorKind::FileTooLarge) => true,
            Some(ErrorKind::NotFound) => self.protocol == Protocol::Testlib,
            _ => false,
        }
    }

    /// `rest` has the report's path, and then the flag for XML, if they were given.
    fn testlib(&self, paths: Paths, rest: &[&Path], console: &Console) -> Outcome {
        let report_path = rest.first().copied();
        guard::ensure_apart(report_path, || Ok(paths.all()))?;
        let report = match self.judge(paths, console) {
            Ok(judgement) => TestlibReport::of(&judgement),
            Err(failure) => TestlibReport::failure(failure.message),
        };
        let wants_xml = rest.len() > 1;
        let text = if wants_xml {
            report.xml()
        } else {
            report.plain()
        };
        match report_path {
            Some(path) => write(path, &text)?,
            None => console.tell(&text),
        }
        Ok(report.exit_code)
    }

    fn cms(&self, paths: Paths, console: &Console) -> Outcome {
        let judgement = self.judge(paths, console)?;
        console.tell(&protocols::cms_message(&judgement));
        console.print(if judgement.is_right() {
            "1.0\n"
        } else {
            "0.0\n"
        })?;
        Ok(ALL_WELL)
    }

    fn kattis(&self, paths: Paths, folder: &Path, console: &Console) -> Outcome {
        let judges_file = folder.join("judgemessage.txt");
        let teams_file = folder.join("teammessage.txt");
        guard::ensure_apart([&*judges_file, &teams_file], || Ok(paths.all()))?;
        let judgement = self.judge(paths, console)?;
        write(&judges_file, &protocols::kattis_judge_message(&judgement))?;
        if judgement.is_right() {
            return Ok(KATTIS_RIGHT);
        }
        write(&teams_file, &protocols::kattis_team_message(&judgement))?;
        Ok(KATTIS_WRONG)
    }

    fn kattis_input(&self, console: &Console) -> Outcome {
        let checked = files::events(Path::new("-"), console)?;
        let source = &checked.source;
        let strict = self.strict || self.has_word("strict");
        let is_plain_text = !source.text().is_empty() && source.departures.is_empty();
        if files::status(&checked, strict) != ALL_WELL || !is_plain_text {
            for diagnostic in checked.diagnostics() {
                console.tell(&format!("{diagnostic}\n"));
            }
            return Ok(KATTIS_WRONG);
        }
        if let Some(line) = first_uncanonical_line(source) {
            let form = "one event, single spaces, plain numbers, and LF at its end";
            console.tell(&format!("line {line} is not in canonical form: {form}\n"));
            return Ok(KATTIS_WRONG);
        }
        Ok(KATTIS_RIGHT)
    }
}

fn is_appes(rest: &[&Path]) -> bool {
    matches!(rest, [flag] if flag.as_os_str().eq_ignore_ascii_case("-appes"))
}

fn write(path: &Path, text: &str) -> Result<(), Failure> {
    replace::with_bytes(path, text.as_bytes())
        .map_err(|error| Failure::on_file("write", path, &error))
}
