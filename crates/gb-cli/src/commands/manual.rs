use std::io::{self, Write};

use clap::{Args, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::failure::Exit;
use crate::session::Session;

/// Write the man page
#[derive(Args)]
#[command(after_help = "Example:\n  gb manual -o gb.1")]
pub(crate) struct ManualCommand {}

impl ManualCommand {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Exit> {
        session.output()?.write(|file| Ok(file.write_all(&page()?)?))
    }
}

/// One page for all: the common flags, then a section for each command, made from its help.
fn page() -> io::Result<Vec<u8>> {
    let program = crate::arguments::Arguments::command();
    let (mut page, man) = (Vec::new(), Man::new(program.clone()));
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    let mut roff = Roff::new();
    let mut section = |title: &str, text: String| {
        roff.control("SH", [title]).control("nf", []).text([roman(text.trim_end())]).control("fi", []);
    };
    for command in program.get_subcommands() {
        let name = format!("gb {}", command.get_name());
        section(&name.to_uppercase(), command.clone().bin_name(&name).render_long_help().to_string());
    }
    section("NOTES", program.get_after_help().map(ToString::to_string).unwrap_or_default());
    roff.to_writer(&mut page)?;
    Ok(page)
}
