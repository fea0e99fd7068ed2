//! A whole class, as Moodle, Canvas or a mailbox gives it.

use super::{HEADER, HELPER, desk, needing, wrong, zipped};
use crate::c_programs::class::lists;
use crate::harness::assert_has;

#[test]
#[ignore = "slow"]
fn moodles_download_is_graded_as_it_comes() {
    let student = |name: &str, rest: &str| format!("{name}_assignsubmission_{rest}");
    let class = files![
        student("Bianchi Niccolò_7", "file_/p.zip") => zipped(files!["main.c" => lists("")]),
        student("De Angelis Maria Vittoria_11_Giulia_1", "file/main.c") => wrong(),
        student("De Angelis Maria Vittoria_11_Giulia_1", "onlinetext/onlinetext.html") => "ciao",
        student("De Angelis Maria Vittoria_22_Giulia_1", "file_main.c") => needing("#include \"lista_1.c\"", &lists("")),
        student("De Angelis Maria Vittoria_22_Giulia_1", "file_lista_1.c") => HELPER,
        student("Rossi_8", "file/p.zip") => "PK\x03\x04",
        "__MACOSX/._x" => "",
    ];
    let wrapped = class
        .iter()
        .map(|(name, contents)| (format!("esame/{name}"), contents.clone()))
        .collect();
    let desk = desk()
        .with("all.zip", zipped(class.clone()))
        .with("wrapped.zip", zipped(wrapped));
    class
        .iter()
        .for_each(|(name, contents)| desk.write(&format!("all/{name}"), contents));
    let expected = "\u{feff}name;passed;total;a
Bianchi Niccolò_7_assignsubmission_file_;1;1;correct
De Angelis Maria Vittoria_11_Giulia_1_assignsubmission_file;0;1;wrong
De Angelis Maria Vittoria_22_Giulia_1_assignsubmission_file;1;1;correct
Rossi_8_assignsubmission_file;0;1;build-failed
";
    for class in ["all.zip", "all", "wrapped.zip"] {
        assert_eq!(
            desk.run(&format!(
                "grade --cases cases --format excel-it --class {class}"
            ))
            .out(1),
            expected
        );
    }
    // So many cases leave little room for the names.
    (0..50).for_each(|number| desk.write(&format!("wide/{number}"), "stampa\n"));
    let table = desk.run("grade --cases wide --class all").out(1);
    let names: Vec<&str> = table
        .lines()
        .filter_map(|line| line.strip_prefix("De ")?.split("  ").next())
        .collect();
    assert!(names.len() == 2 && names[0] != names[1], "{table}");
    assert_has(&table, "Notes\n  De Angelis");
    assert!(!table.contains("unpacked p.zip"), "{table}");
    let page = desk
        .run("grade --cases cases --format html --class all")
        .out(1);
    assert_has(&page, "taken through #include: lista_1.c");
    assert!(!page.contains("unpacked p.zip"), "{page}");
}

#[test]
fn files_from_mail_and_canvas_are_grouped_by_student() {
    let (right, with_header) = (lists(""), needing("#include \"lista.h\"", &lists("")));
    let class = files![
        "Bianchi.pdf" => "%PDF", "Bianchi_relazione.docx" => "",
        "Neri_progetto.zip" => zipped(files!["main.c" => right]), "Relazione Neri.pdf" => "%PDF",
        "Rossi.c" => right, "Rossi.pdf" => "%PDF", "Rossini.c" => wrong(),
        "Verdi_main.c" => with_header, "Verdi_lista.h" => HEADER, "Verdi_lista.c" => HELPER,
        "gallianna_LATE_7_81_main-1.c" => with_header, "gallianna_7_82_lista-2.h" => HELPER, "gallianna_7_83_r.pdf" => "%PDF",
        "anon_k3Zq_91_main.c" => with_header, "anon_k3Zq_92_lista-0a1b2c3d-1111-4222-8333-444455556666.h" => HELPER,
    ];
    let desk = desk().with("all.zip", zipped(class.clone()));
    class
        .iter()
        .for_each(|(name, contents)| desk.write(&format!("all/{name}"), contents));
    let expected = "name,passed,total,a\nBianchi.pdf,0,1,build-failed\nNeri_progetto.zip,1,1,correct\nRossi.c,1,1,correct\n\
        Rossini.c,0,1,wrong\nVerdi,1,1,correct\nanon_k3Zq,1,1,correct\ngallianna_7,1,1,correct\n";
    for class in ["all", "all.zip"] {
        assert_eq!(
            desk.run(&format!("grade --cases cases --format csv --class {class}"))
                .out(1),
            expected
        );
    }
}
