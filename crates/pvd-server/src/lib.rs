//! An HTTP server for a pvd store, with a page to explore it.
//!
//! It keeps nothing about a client, so read-only copies can stand behind a load balancer. By default
//! it listens on loopback and takes no updates. `GET /v1/openapi.json` describes the routes.
//!
//! ```
//! use pvd::{BuildOptions, Object, ObjectSet, OpenOptions, Source, Space, Store};
//! use pvd_client::{Remote, RemoteOptions};
//! use pvd_server::{ServeOptions, Server};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("dates.pvd");
//! let set = ObjectSet::from_objects(Space::Line, [Object::interval("a", 0.0, 8.0)?])?;
//! Store::create(&path, set, &BuildOptions::default())?;
//!
//! let store = Store::open(&path, &OpenOptions::default())?;
//! let server = Server::start(store, ServeOptions::default().listen("127.0.0.1:0".parse()?))?;
//! assert_eq!(Remote::connect(&server.url(), &RemoteOptions::default())?.summary().objects, 1);
//! server.stop();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod app;
mod connection;
mod error;
mod json;
mod log;
mod options;
mod page;
mod parameters;
mod reply;
mod routes;
mod server;
mod stats;
mod stream;

pub use error::Error;
pub use log::Record;
pub use options::ServeOptions;
pub use pvd;
pub use server::Server;
pub use stats::Stats;
