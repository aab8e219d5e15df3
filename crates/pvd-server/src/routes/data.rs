//! The routes that count as requests: chances, known regions and tiles.

use std::sync::Arc;

use axum::extract::State;
use axum::http::{HeaderMap, Uri, header};
use axum::response::Response;
use pvd::{Costs, Engine, QueryOptions, Revision};
use pvd_client::wire::{self, Head};
use pvd_source::{KnownRegion, RegionRequest};

use crate::app::App;
use crate::json;
use crate::parameters::Parameters;
use crate::reply::{Refusal, Reply};

pub(super) async fn nearest(State(app): State<Arc<App>>, uri: Uri) -> Result<Response, Refusal> {
    let (given, space) = (Parameters::new(&uri, &["at", "axes", "top"])?, app.index.space());
    let (at, top) = (given.position(space)?, given.count("top")?.unwrap_or(usize::MAX));
    if top == 0 {
        return Err(Refusal::malformed("top must be 1 or more"));
    }
    app.read(move |app, revision| {
        let mut query = app.index.query(&QueryOptions::default().engine(Engine::Sampled))?;
        let chances = match query.chances(at) {
            Err(pvd_query::Error::NoObjects) => &[],
            chances => chances.map_err(pvd::Error::from)?,
        };
        let chances = &chances[..top.min(chances.len())];
        let reply =
            Reply::json_within(&json::nearest(space, chances, revision), app.options.max_reply)?;
        Ok(reply.costing(query.costs()))
    })
    .await
}

pub(super) async fn region(
    State(app): State<Arc<App>>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Refusal> {
    let (given, space) = (Parameters::new(&uri, &["at", "axes", "k", "room"])?, app.index.space());
    let (at, max_k) = (given.position(space)?, app.options.max_k);
    let k = given.count("k")?.unwrap_or(RegionRequest::DEFAULT_K.min(max_k));
    if k > max_k {
        return Err(Refusal::over_limit(format!("k is {k}, above the server's limit of {max_k}")));
    }
    let request = RegionRequest::new(at, k).with_room(given.length("room")?.unwrap_or(0.0));
    app.read(move |app, revision| {
        let (mut region, mut costs) = (KnownRegion::default(), one_request());
        app.index.source().known_region(&request, &mut region, &mut costs)?;
        let reply = if wants_binary(&headers) {
            Reply::binary(wire::encode_region(&head(app, revision, costs), &region))
        } else {
            Reply::json_within(&json::region(space, &region, revision), app.options.max_reply)?
        };
        Ok(reply.costing(costs))
    })
    .await
}

pub(super) async fn cells(
    State(app): State<Arc<App>>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Refusal> {
    let given = Parameters::new(&uri, &["min", "max", "at", "axes", "window"])?;
    let window = given.window(app.index.space())?;
    app.read(move |app, revision| {
        let (mut tiles, mut costs) = (Vec::new(), one_request());
        app.index.source().tiles(&window, &mut tiles, &mut costs)?;
        let reply = if wants_binary(&headers) {
            Reply::binary(wire::encode_tiles(&head(app, revision, costs), &tiles))
        } else {
            Reply::json_within(&json::cells(&tiles, revision), app.options.max_reply)?
        };
        Ok(reply.costing(costs))
    })
    .await
}

fn one_request() -> Costs {
    let mut costs = Costs::default();
    costs.requests = 1;
    costs
}

fn head(app: &App, revision: Revision, costs: Costs) -> Head {
    let summary = app.index.summary();
    Head::new(summary.space, summary.tolerance, revision, costs)
}

/// Whether `Accept` names the binary form, and does not give it a weight of 0.
fn wants_binary(headers: &HeaderMap) -> bool {
    let values = headers.get_all(header::ACCEPT).iter().filter_map(|value| value.to_str().ok());
    values.flat_map(|value| value.split(',')).any(|range| {
        let mut parts = range.split(';').map(str::trim);
        parts.next().is_some_and(|name| name.eq_ignore_ascii_case(wire::BINARY))
            && !parts.any(|part| part.strip_prefix("q=").is_some_and(|q| q.parse() == Ok(0.0)))
    })
}
