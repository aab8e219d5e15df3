//! Stores to serve, and a client that sends any bytes.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use pvd::{
    BuildOptions, Engine, Index, MovingQuery, Object, ObjectSet, OpenOptions, Point, QueryOptions,
    Space, Store,
};
use pvd_client::{Remote, RemoteOptions};
use pvd_server::{ServeOptions, Server};
use serde_json::Value;
use tempfile::TempDir;

pub(crate) const ENGINES: [Engine; 3] = [Engine::Precomputed, Engine::Incremental, Engine::Sampled];
pub(crate) const TOKEN: &str = "sesame";

/// A store in a folder of its own.
pub(crate) struct Site(TempDir);

impl Site {
    pub(crate) fn new(space: Space, objects: Vec<Object>, options: &BuildOptions) -> Self {
        let site = Self(TempDir::new().unwrap());
        let set = ObjectSet::from_objects(space, objects).unwrap();
        Store::create(site.path(), set, options).unwrap();
        site
    }

    /// Equal discs 10 apart, 40 along x and 3 along y. That at (20, 10) has the id `2/1`.
    pub(crate) fn grid() -> Self {
        let discs = (0..120).map(|n| (n / 3, n % 3)).map(|(column, row)| {
            disc(&format!("{column}/{row}"), 10.0 * f64::from(column), 10.0 * f64::from(row))
        });
        Self::new(Space::Plane, discs.collect(), &BuildOptions::default())
    }

    pub(crate) fn copy(&self) -> Self {
        let copy = Self(TempDir::new().unwrap());
        std::fs::copy(self.path(), copy.path()).unwrap();
        copy
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("s.pvd")
    }

    pub(crate) fn open(&self, writable: bool) -> Store {
        let options = OpenOptions::default().writable(writable).poll(Duration::ZERO);
        Store::open(self.path(), &options).unwrap()
    }

    pub(crate) fn serve(&self, options: ServeOptions) -> Server {
        Server::start(self.open(false), options).unwrap()
    }

    pub(crate) fn serve_writable(&self, options: ServeOptions) -> Server {
        Server::start(self.open(true), options.writable(TOKEN)).unwrap()
    }
}

pub(crate) fn loopback() -> ServeOptions {
    ServeOptions::default().listen("127.0.0.1:0".parse().unwrap())
}

pub(crate) fn at(x: f64, y: f64) -> Point {
    Space::Plane.point(&[x, y]).unwrap()
}

pub(crate) fn disc(id: &str, x: f64, y: f64) -> Object {
    Object::new(id, at(x, y), 1.0).unwrap()
}

/// A client that polls at every position and does not retry.
pub(crate) fn eager() -> RemoteOptions {
    RemoteOptions::default().poll(Duration::ZERO).retries(0).token(TOKEN)
}

pub(crate) fn index(url: &str, options: &RemoteOptions) -> Index {
    Index::from_source(Arc::new(Remote::connect(url, options).unwrap()))
}

pub(crate) fn query(index: &Index, engine: Engine) -> MovingQuery {
    index.query(&QueryOptions::default().engine(engine)).unwrap()
}

/// Opens a connection and sends these bytes.
pub(crate) fn send(server: &Server, bytes: &str) -> TcpStream {
    let mut stream = TcpStream::connect(server.address()).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    stream.write_all(bytes.as_bytes()).unwrap();
    stream
}

#[derive(Debug)]
pub(crate) struct Answer {
    pub(crate) status: u16,
    pub(crate) head: String,
    /// Null unless the body is JSON.
    pub(crate) json: Value,
}

impl Answer {
    /// Reads until the server closes the connection.
    pub(crate) fn read(mut stream: TcpStream) -> Self {
        let mut bytes = Vec::new();
        // A server that leaves some of a request unread resets the connection after its answer.
        let ended = stream.read_to_end(&mut bytes).map_err(|cause| cause.kind());
        assert!(matches!(ended, Ok(_) | Err(std::io::ErrorKind::ConnectionReset)), "{ended:?}");
        let text = String::from_utf8_lossy(&bytes);
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        let json = serde_json::from_str(body).unwrap_or_default();
        Self { status: head[9..12].parse().unwrap(), head: head.into(), json }
    }

    #[track_caller]
    pub(crate) fn assert_refuses(&self, status: u16, cause: &str) {
        let names_it = self.json["error"].as_str().is_some_and(|error| error.contains(cause));
        assert!(self.status == status && names_it, "not {status} for {cause:?}: {self:?}");
    }
}

/// `headers` are whole lines.
pub(crate) fn ask(server: &Server, request: &str, headers: &str, body: &str) -> Answer {
    let length = body.len();
    let head = format!("{request} HTTP/1.1\r\nconnection: close\r\ncontent-length: {length}\r\n");
    Answer::read(send(server, &format!("{head}{headers}\r\n{body}")))
}

pub(crate) fn get(server: &Server, target: &str) -> Answer {
    ask(server, &format!("GET {target}"), "", "")
}

pub(crate) fn post(server: &Server, body: &str) -> Answer {
    ask(server, "POST /v1/update", &format!("authorization: Bearer {TOKEN}\r\n"), body)
}
