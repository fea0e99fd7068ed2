//! Checks a year and prints its transcript: `cargo run --example library`.

fn main() -> Result<(), finanziamenti::Error> {
    let checked = finanziamenti::check(include_str!("committee.txt").as_bytes())?;
    for diagnostic in checked.diagnostics() {
        eprintln!("{diagnostic}");
    }
    match checked.events() {
        Some(events) => finanziamenti::run(events, std::io::stdout()),
        None => std::process::exit(1),
    }
}
