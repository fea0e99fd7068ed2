//! Plays a teacher's days at random. After each run, our figures are those of a run into an empty folder,
//! and all that the teacher wrote is still there.

mod mishaps;

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::os::unix::process::ExitStatusExt;

use fastrand::Rng;
use serde_json::Value;

use crate::c_programs::class::wait_until;
use crate::harness::{ASSIGNMENT, Desk, Ran, TIE, assert_has, windows_1252};

const MISTAKES: [&str; 4] = ["", "other_ties", "no_refund", "no_release"];
const ACTIONS: usize = 12;

/// By the title of the column.
type Row = BTreeMap<String, String>;

#[derive(Default)]
struct Student {
    id: String,
    name: String,
    is_in_class: bool,
    cells: Row,
    /// The words that the teacher put on the page, and the verdicts that it showed.
    edited_page: Option<(String, Vec<Value>)>,
    /// The verdicts that the sheet showed when the teacher last wrote a mark or a comment.
    marked: Vec<Value>,
}

struct Days {
    desk: Desk,
    rng: Rng,
    students: Vec<Student>,
    /// Each is somewhere in the folder for good.
    words_on_pages: Vec<String>,
    edits: usize,
}

impl Student {
    fn folder(&self) -> String {
        format!("{}_{}_assignsubmission_file", self.name, self.id)
    }
}

impl Days {
    fn grade(&self, results: &str) -> Ran {
        let ran = self.desk.run(&format!(
            "grade --unconfined --class class --cases cases --results {results}"
        ));
        assert!(ran.code < 2, "{ran:?}");
        ran
    }

    fn files(&self) -> String {
        self.desk
            .shell("find results -type f -exec cksum {} + | sort")
            .out(0)
    }

    fn hand_in(&mut self, index: usize) {
        let mistake = self.rng.choice(MISTAKES).unwrap();
        self.students[index].is_in_class = true;
        self.desk.mistaken(
            &format!("class/{}/run", self.students[index].folder()),
            mistake,
        );
    }

    fn come_late(&mut self) {
        let id = (101 + self.students.len()).to_string();
        self.students.push(Student {
            name: format!("Niccol\u{f2} {id}"),
            id,
            ..Student::default()
        });
        self.hand_in(self.students.len() - 1);
    }

    fn sheet(&self, results: &str) -> Vec<Row> {
        let sheet = self.desk.read(&format!("{results}/marks.csv"));
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(b';')
            .from_reader(sheet.as_bytes());
        reader.deserialize().map(Result::unwrap).collect()
    }

    fn graded(&self, results: &str) -> Vec<Value> {
        let grades: Value =
            serde_json::from_str(&self.desk.read(&format!("{results}/grades.json"))).unwrap();
        grades["submissions"].as_array().unwrap().clone()
    }

    /// Of the last run. Empty if the student was not in it.
    fn verdicts(&self, student: &Student) -> Vec<Value> {
        let id = format!("_{}", student.id);
        let graded = self.graded("results");
        let Some(row) = graded
            .iter()
            .find(|row| row["name"].as_str().unwrap().contains(&id))
        else {
            return Vec::new();
        };
        row["cases"]
            .as_array()
            .unwrap()
            .iter()
            .map(|case| case["verdict"].clone())
            .collect()
    }

    /// As some spreadsheet would.
    fn save(&mut self, mut rows: Vec<Row>) {
        let separator = self.rng.choice([b';', b',']).unwrap();
        let mut writer = csv::WriterBuilder::new()
            .delimiter(separator)
            .flexible(true)
            .from_writer(Vec::new());
        if self.rng.bool() {
            writer.write_record(["Appello di gennaio"]).unwrap();
        }
        writer.write_record(rows[0].keys()).unwrap();
        self.rng.shuffle(&mut rows);
        for row in rows {
            writer.write_record(row.values()).unwrap();
            if self.rng.bool() {
                writer.write_record(["", "", ""]).unwrap();
            }
        }
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let bytes = if self.rng.bool() {
            windows_1252(&text)
        } else {
            text.into_bytes()
        };
        self.desk.write("results/marks.csv", bytes);
    }

    fn write_cell(&mut self, rows: &mut [Row], index: usize, column: &str, text: String) {
        if !rows.iter().any(|row| row["id"] == self.students[index].id) {
            return;
        }
        let verdicts = self.verdicts(&self.students[index]);
        let student = &mut self.students[index];
        for row in rows {
            let cell = row.entry(column.to_owned()).or_default().clone();
            row.insert(
                column.to_owned(),
                if row["id"] == student.id {
                    text.clone()
                } else {
                    cell
                },
            );
        }
        if column != "orale" {
            student.marked = verdicts;
        }
        student.cells.insert(column.to_owned(), text);
    }

    fn act(&mut self, action: usize, rows: &mut [Row]) {
        let index = self.rng.usize(..self.students.len());
        let folder = self.students[index].folder();
        let own = self.desk.path(&format!("class/{folder}"));
        let page = format!("results/feedback/{folder}/feedback.html");
        self.edits += 1;
        let edit = self.edits;
        match action {
            0 => self.hand_in(index),
            1 if own.exists() => {
                self.students[index].name += "a";
                fs::rename(
                    own,
                    self.desk
                        .path(&format!("class/{}", self.students[index].folder())),
                )
                .unwrap();
            }
            2 => self.come_late(),
            // The first student stays, so that there is a class.
            3 if own.exists() && index > 0 => {
                self.students[index].is_in_class = false;
                fs::remove_dir_all(own).unwrap();
            }
            4 if own.exists() && !self.students[index].cells.contains_key("mark") => {
                let mistake = self.rng.choice(MISTAKES).unwrap();
                self.desk.mistaken(
                    &format!(
                        "results/amended/Chiunque_{}_assignsubmission_file/run",
                        self.students[index].id
                    ),
                    mistake,
                );
            }
            5 if !self.is_amended(&self.students[index]) => {
                self.write_cell(rows, index, "mark", format!("{edit},5"))
            }
            6 => self.write_cell(
                rows,
                index,
                "comment",
                format!("perch\u{e9}; \"s\u{ec}\", -{edit}\nbis"),
            ),
            7 => self.write_cell(rows, index, "orale", format!("-{edit}")),
            8 if self.desk.path(&page).exists()
                && !self.verdicts(&self.students[index]).is_empty() =>
            {
                let words = format!("Vieni alle {edit}.");
                self.desk.write(
                    &page,
                    self.desk
                        .read(&page)
                        .replace("</h1>", &format!("</h1>{words}")),
                );
                self.words_on_pages.push(words.clone());
                self.students[index].edited_page =
                    Some((words, self.verdicts(&self.students[index])));
            }
            9 => self.desk.write(
                "cases/b.txt",
                self.rng.choice([TIE, ASSIGNMENT, "stampa\n"]).unwrap(),
            ),
            10 => drop(fs::remove_dir_all(self.desk.path("results/.graded"))),
            11 => self.interrupt(),
            _ => {}
        }
    }

    fn is_amended(&self, student: &Student) -> bool {
        self.desk
            .path(&format!(
                "results/amended/Chiunque_{}_assignsubmission_file",
                student.id
            ))
            .exists()
    }

    fn interrupt(&self) {
        let before = fs::read(self.desk.path("results/marks.csv")).unwrap();
        self.desk.script(
            "class/Lento_999_assignsubmission_file/run",
            "touch \"$DESK/begun\"; sleep 60",
        );
        let mut command = self
            .desk
            .command("grade --unconfined --class class --cases cases --results results");
        let grade = command
            .stderr(std::process::Stdio::piped())
            .spawn()
            .unwrap();
        wait_until(|| self.desk.path("begun").exists());
        assert_eq!(
            self.desk.shell(&format!("kill -INT {}", grade.id())).out(0),
            ""
        );
        let ended = grade.wait_with_output().unwrap();
        assert_eq!(ended.status.signal(), Some(2));
        assert_has(
            &String::from_utf8_lossy(&ended.stderr),
            "marks.csv is still the old one",
        );
        assert_eq!(
            fs::read(self.desk.path("results/marks.csv")).unwrap(),
            before
        );
        assert_eq!(self.desk.shell("rm -r begun class/Lento*").out(0), "");
    }

    fn zip(&self, results: &str) -> BTreeMap<String, String> {
        let file = fs::File::open(self.desk.path(&format!("{results}/feedback.zip"))).unwrap();
        let mut zip = zip::ZipArchive::new(file).unwrap();
        let mut files = BTreeMap::new();
        for index in 0..zip.len() {
            let mut file = zip.by_index(index).unwrap();
            let mut text = String::new();
            file.read_to_string(&mut text).unwrap();
            files.insert(String::from_utf8_lossy(file.name_raw()).into_owned(), text);
        }
        files
    }

    fn check_our_figures(&self) {
        assert_eq!(
            self.desk
                .shell("rm -rf fresh; mkdir fresh; cp -R results/amended fresh")
                .out(0),
            ""
        );
        drop(self.grade("fresh"));
        let figures = |results: &str| {
            let mut rows = self.sheet(results);
            for row in &mut rows {
                // A fresh folder cannot know the name of a student who has left.
                let is_in_class =
                    |student: &Student| student.is_in_class && student.id == row["id"];
                if !self.students.iter().any(is_in_class) {
                    row.remove("name");
                }
                row.retain(|column, _| {
                    !["status", "notes", "mark", "comment", "orale"].contains(&&**column)
                });
            }
            rows.sort();
            let graded = self.graded(results);
            let graded = graded.iter().map(|row| {
                ["name", "passed", "total", "parts", "reason", "amended"]
                    .map(|field| row[field].clone())
            });
            let page = self.desk.read(&format!("{results}/class.html"));
            let mut scores: Vec<String> = page
                .split("<td class=\"score\">")
                .skip(1)
                .map(|cell| cell.split([' ', '<']).next().unwrap().to_owned())
                .collect();
            scores.retain(|score| score.contains('/'));
            scores.sort();
            (rows, graded.collect::<Vec<_>>(), scores)
        };
        assert_eq!(figures("results"), figures("fresh"));
        let (sent, fresh) = (self.zip("results"), self.zip("fresh"));
        for (name, text) in fresh.iter().filter(|(name, _)| name.ends_with(".html")) {
            let (_, rest) = text.split_once("passed <strong>").unwrap();
            assert_has(&sent[name], &format!("passed <strong>{}", &rest[..6]));
        }
        let pages = |zip: &BTreeMap<String, String>| {
            zip.keys().filter(|name| name.ends_with(".html")).count()
        };
        assert_eq!(pages(&sent), pages(&fresh));
        assert_eq!(self.desk.shell("find results -name '*.new*'").out(0), "");
    }

    fn check_the_teachers_words(&mut self) {
        let rows = self.sheet("results");
        let sent = self.zip("results");
        for index in 0..self.students.len() {
            let student = &self.students[index];
            let row = rows.iter().find(|row| row["id"] == student.id);
            assert_eq!(
                row.is_some(),
                student.is_in_class || self.is_amended(student)
            );
            let Some(row) = row else {
                continue;
            };
            for column in ["mark", "comment", "orale"] {
                let cell = |row: &Row| row.get(column).cloned().unwrap_or_default();
                assert_eq!(
                    cell(row),
                    cell(&student.cells),
                    "{column} of {}",
                    student.id
                );
            }
            let verdicts = self.verdicts(student);
            if student.cells.contains_key("mark") && !self.is_amended(student) {
                assert_eq!(
                    row["status"] == "to confirm",
                    failed(&verdicts) != failed(&student.marked),
                    "{row:?}"
                );
            }
            if let Some((words, shown)) = &student.edited_page {
                let is_sent = sent.values().any(|text| text.contains(words));
                let has_cells = student.cells.keys().any(|column| column != "orale");
                // A page that shows an earlier mark or comment is out of date too.
                assert!(
                    is_sent == (*shown == verdicts) || (has_cells && !is_sent),
                    "{words}"
                );
                if !is_sent {
                    self.students[index].edited_page = None;
                }
            }
        }
        for words in &self.words_on_pages {
            assert_ne!(
                self.desk
                    .shell(&format!("grep -rlF '{words}' results"))
                    .stdout,
                ""
            );
        }
    }
}

fn failed(verdicts: &[Value]) -> Vec<bool> {
    verdicts
        .iter()
        .map(|verdict| verdict != "correct")
        .collect()
}

#[test]
#[ignore = "slow"]
fn the_folder_is_true_after_any_day() {
    let seed = std::env::var("SEED").map_or(40, |seed| seed.parse().unwrap());
    let desk = Desk::with_solution()
        .with("cases/a.txt", ASSIGNMENT)
        .with("cases/b.txt", TIE);
    let mut days = Days {
        desk,
        rng: Rng::with_seed(seed),
        students: Vec::new(),
        words_on_pages: Vec::new(),
        edits: 0,
    };
    days.come_late();
    days.come_late();
    drop(days.grade("results"));
    let mut actions = Vec::new();
    for day in 0..16 {
        let saved = days.sheet("results");
        let mut rows = saved.clone();
        for _ in 0..4 {
            // Each action comes once before any comes again.
            if actions.is_empty() {
                actions.extend(0..ACTIONS);
                days.rng.shuffle(&mut actions);
            }
            days.act(actions.pop().unwrap(), &mut rows);
        }
        if rows != saved || days.rng.bool() {
            days.save(rows);
        }
        drop(days.grade("results"));
        days.check_our_figures();
        days.check_the_teachers_words();

        let before = days.files();
        assert_eq!(days.grade("results").stdout, "No result has changed\n");
        assert_eq!(days.files(), before);

        days.have_a_mishap(day);
        days.check_the_teachers_words();
    }
}
