use super::common::{ALL_WELL, Console, Outcome};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  finanziamenti completions bash >> ~/.bash_completion")]
pub struct Arguments {
    shell: clap_complete::Shell,
}

impl Arguments {
    pub fn execute(self, mut command: clap::Command, console: &Console) -> Outcome {
        // clap_complete panics on a failed write, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "finanziamenti", &mut script);
        console.print(&String::from_utf8_lossy(&script))?;
        Ok(ALL_WELL)
    }
}
