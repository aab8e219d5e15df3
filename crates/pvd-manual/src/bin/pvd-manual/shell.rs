//! A scratch folder in which the commands of one page run.

use std::{
    env, fs,
    io::{BufRead, BufReader},
    path::Path,
    process::{Child, Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::site;

/// The manual's address, for which a free port stands in.
const ADDRESS: &str = "127.0.0.1:8080";

pub(crate) struct Shell<'a> {
    pvd: &'a Path,
    /// The newest server. It ends before the folder is removed.
    server: Option<Server>,
    folder: TempDir,
    variables: Vec<(String, String)>,
}

struct Server {
    process: Child,
    address: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        // It can only fail by having ended already.
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

impl<'a> Shell<'a> {
    /// A folder with the files that the manual takes its reader to have.
    pub(crate) fn new(pvd: &'a Path) -> Result<Self> {
        let shell = Self { pvd, server: None, folder: TempDir::new()?, variables: Vec::new() };
        site::copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("samples"), shell.folder.path())?;
        shell.write(".curlrc", "fail-with-body\nsilent\nshow-error\nnoproxy = \"*\"\n")?;
        Ok(shell)
    }

    pub(crate) fn write(&self, name: &str, content: &str) -> Result<()> {
        Ok(fs::write(self.folder.path().join(name), content)?)
    }

    /// Runs a command that must succeed, and gives what a terminal would show.
    pub(crate) fn run(&mut self, line: &str) -> Result<String> {
        if line.starts_with("pvd serve ") {
            return self.serve(line.trim_end_matches('&'));
        }
        if let Some((name, value)) = line.strip_prefix("export ").and_then(|s| s.split_once('=')) {
            let value = self.run(&format!("printf %s {value}"))?;
            self.variables.push((name.into(), value));
            return Ok(String::new());
        }
        let address = self.server.as_ref().map(|server| &*server.address);
        ensure!(address.is_some() || !line.contains(ADDRESS), "the page has started no server");
        let script = format!("exec 2>&1\n{}", line.replace(ADDRESS, address.unwrap_or(ADDRESS)));
        let output = self.command(&script)?.output().context("cannot run sh")?;
        let shown = String::from_utf8_lossy(&output.stdout);
        ensure!(output.status.success(), "it ended with {}:\n{shown}", output.status);
        Ok(shown.into())
    }

    fn serve(&mut self, line: &str) -> Result<String> {
        self.server = None;
        let line = line.replace(&format!("--listen {ADDRESS}"), "");
        let mut command = self.command(&format!("exec {line} --listen 127.0.0.1:0"))?;
        let process = command.stderr(Stdio::piped()).spawn().context("cannot run sh")?;
        let server = self.server.insert(Server { process, address: String::new() });
        let mut first = String::new();
        BufReader::new(server.process.stderr.as_mut().context("no pipe")?).read_line(&mut first)?;
        let address = first.trim().strip_prefix("listening on http://");
        server.address = address.with_context(|| format!("it did not start: {first}"))?.into();
        Ok(first.replace(&server.address, ADDRESS))
    }

    fn command(&self, script: &str) -> Result<Command> {
        let others = env::var_os("PATH").unwrap_or_default();
        let path = self.pvd.parent().map(Into::into).into_iter().chain(env::split_paths(&others));
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(self.folder.path()).stdin(Stdio::null());
        command.env("PATH", env::join_paths(path)?).env("HOME", self.folder.path());
        command.envs(self.variables.iter().cloned());
        Ok(command)
    }
}
