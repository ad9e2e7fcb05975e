use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::failure::Exit;
use crate::session::Session;

/// Write a shell's completion script
#[derive(Args)]
#[command(after_help = "Example:\n  gb completions bash -o gb.bash")]
pub(crate) struct CompletionsCommand {
    /// The shell
    shell: Shell,
}

impl CompletionsCommand {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Exit> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::arguments::Arguments::command(), "gb", &mut script);
        session.output()?.write(|file| Ok(file.write_all(&script)?))
    }
}
