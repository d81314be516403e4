//! `jib man`: write a man page for each command.

use std::{
    io,
    path::{Path, PathBuf},
};

use clap::Command;
use clap_mangen::{
    Man,
    roff::{Roff, bold, roman},
};

use crate::{failure::Outcome, help, ui};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub(crate) fn run(Args { out }: Args, jib: Command) -> Outcome {
    let mut jib = jib.disable_help_subcommand(true);
    jib.build();
    fs_err::create_dir_all(&out)?;
    let pages = write(&jib, &out)?;
    ui::note(format_args!("wrote {} to `{}`", ui::count(pages, "page"), out.display()));
    Ok(())
}

/// Writes the pages of `command` and of those below it, and counts them.
fn write(command: &Command, folder: &Path) -> io::Result<usize> {
    let name = command.get_bin_name().unwrap_or(command.get_name());
    fs_err::write(folder.join(format!("{}.1", name.replace(' ', "-"))), page(command, name)?)?;
    Ok(1 + command.get_subcommands().map(|inner| write(inner, folder)).sum::<io::Result<usize>>()?)
}

fn page(command: &Command, name: &str) -> io::Result<Vec<u8>> {
    let (mut text, mut roff) = (Vec::new(), Roff::new());
    // The generator would drop an empty date, and so shift the fields after it.
    let title = name.replace(' ', "-").to_uppercase();
    roff.control("TH", [&title, "1", "\"\"", concat!("jib ", env!("CARGO_PKG_VERSION")), "Jibyard manual"]);
    roff.to_writer(&mut text)?;

    // Its own synopsis lists every option, and leaves out their values.
    let usage = command.clone().render_usage().to_string();
    let man = Man::new(command.clone().override_usage(usage.trim_start_matches("Usage: ").to_owned()));
    man.render_name_section(&mut text)?;
    man.render_synopsis_section(&mut text)?;
    man.render_options_section(&mut text)?;

    let mut roff = Roff::new();
    list_commands(&mut roff, command, name);
    roff.control("SH", ["EXAMPLES"]);
    for (comment, line) in help::examples(name).filter_map(|example| example.split_once('\n')) {
        roff.control("TP", []).text([roman(comment.trim_start_matches("# "))]);
        roff.control("nf", []).text([bold(line)]).control("fi", []);
    }
    roff.control("SH", ["EXIT STATUS"]).text([roman(help::EXIT_CODES)]);
    if let Some((parent, _)) = name.rsplit_once(' ') {
        roff.control("SH", ["SEE ALSO"]).text([bold(parent.replace(' ', "-")), roman("(1)")]);
    }
    roff.to_writer(&mut text)?;
    Ok(text)
}

fn list_commands(roff: &mut Roff, command: &Command, name: &str) {
    let entry = |roff: &mut Roff, inner: &Command| {
        roff.control("TP", []).text([bold(format!("{name} {}", inner.get_name()).replace(' ', "-")), roman("(1)")]);
        roff.text([roman(inner.get_about().unwrap_or_default().to_string())]);
    };
    if !command.has_subcommands() {
        return;
    }
    roff.control("SH", ["COMMANDS"]);
    if name.contains(' ') {
        return command.get_subcommands().for_each(|inner| entry(roff, inner));
    }
    for (heading, names) in help::GROUPS {
        roff.control("SS", [heading]);
        names.iter().filter_map(|name| command.find_subcommand(name)).for_each(|inner| entry(roff, inner));
    }
}
