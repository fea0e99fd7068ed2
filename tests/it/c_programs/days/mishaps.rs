//! What a teacher does by mistake. The run then stops and changes nothing, or says where all that was typed now is.

use std::fs;

use super::{Days, Row};
use crate::harness::assert_has;

const SHEET: &str = "results/marks.csv";

impl Days {
    pub(super) fn have_a_mishap(&mut self, day: usize) {
        match day % 8 {
            0 => self.type_in_our_column(),
            1 => self.amend_a_namesake_of_an_id(),
            2 => self.lose_a_leading_zero(),
            3 => self.give_another_exam_or_no_cases(),
            4 => self.spoil_the_sheet(),
            5 => self.split_at_every_separator(),
            6 => self.save_an_older_copy(),
            _ => self.save_a_workbook(),
        }
    }

    fn assert_it_stops(&self, flags: &str, words: &str) {
        let before = self.files();
        let told = self
            .desk
            .run(&format!("grade --unconfined --results results {flags}"))
            .err(2);
        assert_has(&told, words);
        assert_eq!(self.files(), before);
    }

    /// One of the files that the run names has the text.
    fn assert_it_is_kept(&self, told: &str, text: &str) {
        let mut files = told
            .split([' ', ';', '\n'])
            .filter(|word| word.starts_with("earlier/"));
        let has_it = |file| {
            let bytes = fs::read(self.desk.path(&format!("results/{file}"))).unwrap();
            String::from_utf8_lossy(&bytes).contains(text)
        };
        assert!(files.any(has_it), "{text}: {told}");
    }

    fn edit(&mut self, change: impl Fn(&mut Row)) {
        let mut rows = self.sheet("results");
        rows.iter_mut().for_each(change);
        self.save(rows);
    }

    fn type_in_our_column(&mut self) {
        self.edit(|row| drop(row.insert("notes".to_owned(), "da rivedere".to_owned())));
        let told = self.grade("results").stdout;
        assert_has(&told, "what you typed under `notes`");
        self.assert_it_is_kept(&told, "da rivedere");
    }

    fn amend_a_namesake_of_an_id(&mut self) {
        let before = self.sheet("results");
        let name = format!("Verdi_{}", self.students[0].id);
        self.desk
            .mistaken(&format!("results/amended/{name}/run"), "no_release");
        let told = self.grade("results").stdout;
        // This may have happened on an earlier day too.
        assert_has(
            &told.replace("is back: ", "new: "),
            &format!("{name}  new: "),
        );
        let after = self.sheet("results");
        assert!(before.iter().all(|row| after.contains(row)), "{after:?}");
        fs::remove_dir_all(self.desk.path(&format!("results/amended/{name}"))).unwrap();
        drop(self.grade("results"));
    }

    fn lose_a_leading_zero(&mut self) {
        self.desk.mistaken("class/012345/run", "");
        drop(self.grade("results"));
        self.edit(|row| {
            if row["name"] == "012345" {
                row.insert("name".to_owned(), "12345".to_owned());
                row.insert("mark".to_owned(), "trenta".to_owned());
            }
        });
        drop(self.grade("results"));
        let rows = self.sheet("results");
        assert!(
            rows.iter()
                .any(|row| row["name"] == "012345" && row["mark"] == "trenta")
        );
        fs::remove_dir_all(self.desk.path("class/012345")).unwrap();
        self.assert_it_is_kept(&self.grade("results").stdout, "trenta");
    }

    fn give_another_exam_or_no_cases(&self) {
        let namesake = format!(
            "february/{}_901_assignsubmission_file/run",
            self.students[0].name
        );
        self.desk.mistaken(&namesake, "");
        self.assert_it_stops("--class february --cases cases", "no student in common");
        self.assert_it_stops("--class class", "was graded with --cases");
    }

    fn spoil_the_sheet(&mut self) {
        let sheet = self.desk.read(SHEET);
        for title in ["mark", "comment", "id"] {
            self.desk
                .write(SHEET, sheet.replacen(&format!(";{title}"), ";voto", 1));
            self.assert_it_stops("--class class --cases cases", &format!("`{title}`"));
        }
        self.desk.write(SHEET, &sheet);
        let id = self.students[0].id.clone();
        self.edit(|row| {
            if row["id"] == id {
                for (column, text) in [("name", "Altro"), ("id", "777"), ("mark", "20")] {
                    row.insert(column.to_owned(), text.to_owned());
                }
            }
        });
        self.assert_it_stops("--class class --cases cases", "has no row");
        self.desk.write(SHEET, sheet);
    }

    /// As LibreOffice does by default.
    fn split_at_every_separator(&self) {
        let mut is_quoted = false;
        let mut saved = String::new();
        for character in self.desk.read(SHEET).chars() {
            is_quoted ^= character == '"';
            let is_a_separator = !is_quoted && ",;\t".contains(character);
            saved.push(if is_a_separator { ',' } else { character });
        }
        self.desk.write(SHEET, saved);
        assert_eq!(self.grade("results").stdout, "No result has changed\n");
    }

    fn save_an_older_copy(&mut self) {
        let latest = self.sheet("results");
        self.edit(|row| {
            for column in ["mark", "comment"] {
                row.insert(column.to_owned(), String::new());
            }
        });
        let told = self.grade("results").stdout;
        for row in &latest {
            for cell in [&row["mark"], &row["comment"]] {
                if !cell.is_empty() {
                    self.assert_it_is_kept(&told, &cell.replace('"', "\"\""));
                }
            }
        }
        self.save(latest.clone());
        drop(self.grade("results"));
        // The marks are now typed anew, for the results of today.
        for index in 0..self.students.len() {
            if latest
                .iter()
                .any(|row| row["id"] == self.students[index].id)
            {
                self.students[index].marked = self.verdicts(&self.students[index]);
            }
        }
    }

    fn save_a_workbook(&self) {
        self.desk.write("results/marks.xlsx", "PK");
        self.assert_it_stops("--class class --cases cases", "marks.xlsx is newer");
        fs::remove_file(self.desk.path("results/marks.xlsx")).unwrap();
    }
}
