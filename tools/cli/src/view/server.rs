//! HTTP on loopback, and the guards that every request passes.

use std::convert::Infallible;
use std::io::ErrorKind;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use http_body_util::Full;
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::sync::Semaphore;

use super::api::{self, Answer};
use super::assets;
use super::live::Live;
use super::query::Query;

/// Where no port is asked for, the first free one of these is taken, so that addresses last.
const USUAL_PORTS: std::ops::Range<u16> = 7297..7317;
/// The most bytes in a request's address and headers. Requests have no body.
const MAX_HEAD_SIZE: usize = 64 << 10;
const MAX_CONNECTIONS: usize = 128;
/// How long a connection may take to send a request's head.
const HEAD_TIMEOUT: Duration = Duration::from_secs(10);
/// How long a connection may last, so that one that never reads cannot keep its place.
const CONNECTION_TIMEOUT: Duration = Duration::from_secs(600);
/// How long a request for news is held when there is none.
const NEWS_TIMEOUT: Duration = Duration::from_secs(25);

const POLICY: &str = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

#[derive(Debug)]
pub struct Server(TcpListener);

impl Server {
    /// Listens on `port` of the loopback address. Port 0 is any free one.
    pub fn bind(port: Option<u16>) -> Result<Self> {
        let listen = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let Some(port) = port else {
            let free = USUAL_PORTS.chain([0]).find_map(|port| listen(port).ok());
            if let Some(taken) = free
                .as_ref()
                .and_then(|free| free.local_addr().ok())
                .filter(|free| free.port() != USUAL_PORTS.start)
            {
                crate::message::note(format_args!(
                    "Port {} is taken, so this uses {}.",
                    USUAL_PORTS.start,
                    taken.port()
                ));
            }
            return free
                .map(Self)
                .context("cannot listen on any port of 127.0.0.1");
        };
        match listen(port) {
            Err(error) if error.kind() == ErrorKind::AddrInUse => {
                bail!(
                    "port {port} is taken by another program; choose another with --port, or leave it out"
                )
            }
            other => other
                .map(Self)
                .with_context(|| format!("cannot listen on port {port}")),
        }
    }

    pub fn address(&self) -> Result<SocketAddr> {
        Ok(self.0.local_addr()?)
    }

    /// Serves until the program is stopped.
    pub fn run(self, live: Live) -> Result<Infallible> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .max_blocking_threads(cores.clamp(2, 8))
            .build()?;
        self.0.set_nonblocking(true)?;
        runtime.block_on(async { accept(tokio::net::TcpListener::from_std(self.0)?, live).await })
    }
}

async fn accept(listener: tokio::net::TcpListener, live: Live) -> Result<Infallible> {
    let places = Arc::new(Semaphore::new(MAX_CONNECTIONS));
    loop {
        let place = Arc::clone(&places).acquire_owned().await?;
        let Ok((stream, _)) = listener.accept().await else {
            // Out of file handles, most likely: others will be closed soon.
            tokio::time::sleep(Duration::from_millis(100)).await;
            continue;
        };
        let _ = stream.set_nodelay(true);
        let live = live.clone();
        let service = service_fn(move |request| respond(request, live.clone()));
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(HEAD_TIMEOUT)
            .max_buf_size(MAX_HEAD_SIZE)
            .serve_connection(TokioIo::new(stream), service);
        tokio::spawn(async move {
            // A connection that fails concerns only the one who made it.
            let mut connection = std::pin::pin!(connection);
            if tokio::time::timeout(CONNECTION_TIMEOUT, &mut connection)
                .await
                .is_err()
            {
                connection.as_mut().graceful_shutdown();
                let _ = tokio::time::timeout(2 * NEWS_TIMEOUT, connection).await;
            }
            drop(place);
        });
    }
}

async fn respond(
    request: Request<Incoming>,
    live: Live,
) -> Result<Response<Full<Bytes>>, Infallible> {
    let (status, answer) = match answer(&request, live).await {
        Ok(answer) => (StatusCode::OK, answer),
        Err((status, cause)) => (
            status,
            Answer {
                media_type: "text/plain; charset=utf-8",
                body: cause.into(),
            },
        ),
    };
    let mut response = Response::new(Full::from(answer.body));
    *response.status_mut() = status;
    for (name, value) in [
        ("content-type", answer.media_type),
        ("allow", "GET, HEAD"),
        ("cache-control", "no-store"),
        ("content-security-policy", POLICY),
        ("cross-origin-resource-policy", "same-origin"),
        ("x-content-type-options", "nosniff"),
    ] {
        response
            .headers_mut()
            .insert(name, HeaderValue::from_static(value));
    }
    Ok(response)
}

type Refusal = (StatusCode, String);

async fn answer(request: &Request<Incoming>, live: Live) -> Result<Answer, Refusal> {
    guard(request).map_err(|(status, cause)| (status, cause.to_owned()))?;
    let path = request.uri().path();
    if let Some((media_type, contents)) = assets::find(path) {
        return Ok(Answer {
            media_type,
            body: contents.into(),
        });
    }
    let route =
        api::find(path).ok_or((StatusCode::NOT_FOUND, "there is no such page".to_owned()))?;
    let bad_request = |error: anyhow::Error| (StatusCode::BAD_REQUEST, format!("{error:#}"));
    let query = Query::parse(request.uri().query().unwrap_or_default()).map_err(bad_request)?;
    if let Some(revision) = query.after {
        live.wait_past(revision, NEWS_TIMEOUT).await;
    }
    let news = live.of_font(query.font).map_err(bad_request)?.now();
    match tokio::task::spawn_blocking(move || route(&news, &query)).await {
        Ok(result) => result.map_err(bad_request),
        Err(failure) => Err((StatusCode::INTERNAL_SERVER_ERROR, failure.to_string())),
    }
}

fn guard(request: &Request<Incoming>) -> Result<(), (StatusCode, &'static str)> {
    // A site can point its own name at this machine, but cannot make the browser hide that name.
    let mut hosts = request.headers().get_all(header::HOST).iter();
    let is_local = hosts
        .next()
        .and_then(|host| host.to_str().ok())
        .is_some_and(is_loopback)
        && hosts.next().is_none()
        && request
            .uri()
            .authority()
            .is_none_or(|host| is_loopback(host.as_str()));
    if !is_local {
        return Err((
            StatusCode::FORBIDDEN,
            "this server answers only to the host names 127.0.0.1 and localhost",
        ));
    }
    let site = request.headers().get("sec-fetch-site");
    if request.uri().path() != "/"
        && site.is_some_and(|site| site != "same-origin" && site != "none")
    {
        return Err((
            StatusCode::FORBIDDEN,
            "this server does not answer the pages of other sites",
        ));
    }
    if ![Method::GET, Method::HEAD].contains(request.method()) {
        return Err((
            StatusCode::METHOD_NOT_ALLOWED,
            "this server only shows a font: use GET",
        ));
    }
    if !request.body().is_end_stream() {
        return Err((StatusCode::PAYLOAD_TOO_LARGE, "a request may have no body"));
    }
    Ok(())
}

/// Any port will do, so that the page works through a tunnel.
fn is_loopback(host: &str) -> bool {
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host, |(name, _)| name);
    ["127.0.0.1", "localhost", "[::1]"]
        .iter()
        .any(|local| name.eq_ignore_ascii_case(local))
}
