use clap::Args;
use gb::{Domain, Format, System};

use crate::failure::Exit;
use crate::session::Session;

/// Write a classical system
#[derive(Args)]
#[command(after_help = "Example:\n  gb example katsura-9 --field 32003 -o katsura-9.ms")]
pub(crate) struct ExampleCommand {
    /// cyclic-N, eco-N, katsura-N, noon-N or reimer-N, for N unknowns
    #[arg(value_name = "NAME-N")]
    name: String,
}

impl ExampleCommand {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Exit> {
        let output = session.output()?;
        if session.flags.vars.is_some() {
            return Err(Exit::invalid("--vars does not apply to an example, whose unknowns are x1, x2, …"));
        }
        let is_plain = session.flags.params.is_none() && session.flags.minpoly.is_none();
        let system = match session.flags.field.as_deref().unwrap_or("Q").parse().ok().filter(|_| is_plain) {
            Some(domain) => System::example(&self.name, domain)?,
            None => {
                let mut text = Vec::new();
                System::example(&self.name, Domain::Rationals)?.write(Format::Text, &mut text)?;
                System::read(&text, &session.read_options()?)?
            }
        };
        output.write(|file| system.write(session.format(), file))
    }
}
