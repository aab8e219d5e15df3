//! One module a command.

mod generate;
mod nearest;
mod track;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Follow a path, and name the most probable nearest object at each position
    Track(track::Track),
    /// List every object that has a chance of being the nearest
    Nearest(nearest::Nearest),
    /// Write seeded objects or paths, like those of the paper's experiments
    #[command(subcommand)]
    Generate(generate::Generate),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Track(command) => command.run(),
            Self::Nearest(command) => command.run(),
            Self::Generate(command) => command.run(),
        }
    }
}
