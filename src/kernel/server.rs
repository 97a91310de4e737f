//! The kernel's sockets, and the loops that serve them.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value as Json, json};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::time::{sleep, timeout};
use zeromq::{PubSocket, RepSocket, RouterSocket, Socket, SocketRecv, SocketSend, ZmqMessage};

use super::execution::{Current, Job};
use super::message::{Publisher, Request, Wire};
use super::requests::answer;
use crate::control::Control;
use crate::formats::read_text;
use crate::lang::Session;
use crate::syntax::{Diagnostic, Outcome};

/// Long enough for a message that is on its way to arrive, on one machine.
const MOMENT: Duration = Duration::from_millis(50);

struct Kernel {
    wire: Arc<Wire>,
    queue: UnboundedSender<ZmqMessage>,
    session: Session,
    current: Current,
}

/// Serves the clients of a connection file until one of them asks the kernel to end.
pub(crate) fn serve(file: &Path, limits: &Control) -> Outcome<()> {
    let wrong = |why: &dyn std::fmt::Display| {
        Diagnostic::new(format!("`{}` is no connection file that can be used: {why}", file.display()))
            .with_help("Jupyter starts the kernel itself, after resrepl --install-kernel")
    };
    let connection: Json = serde_json::from_str(&read_text(file, limits)?).map_err(|error| wrong(&error))?;
    let key = connection["key"].as_str().ok_or_else(|| wrong(&"it has no key"))?;
    if !key.is_empty() && connection["signature_scheme"].as_str().is_some_and(|scheme| scheme != "hmac-sha256") {
        return Err(wrong(&"the only signature scheme here is hmac-sha256"));
    }
    let (queue, published) = unbounded_channel();
    let kernel = Kernel {
        wire: Wire::new(key).into(),
        queue,
        session: Session::default(),
        current: Current::new(limits.clone()),
    };
    let current = kernel.current.clone();
    _ = ctrlc::set_handler(move || current.interrupt());
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(|error| wrong(&error))?;
    runtime.block_on(kernel.serve(&connection, published)).map_err(|why| wrong(&why))
}

async fn bound<S: Socket>(connection: &Json, port: &str) -> Result<S, String> {
    let address = connection["ip"].as_str().filter(|ip| !ip.is_empty()).ok_or("it has no `ip`")?;
    let port = connection[port].as_u64().ok_or_else(|| format!("it has no `{port}`"))?;
    let endpoint = match connection["transport"].as_str() {
        Some("tcp") if address.contains(':') => format!("tcp://[{}]:{port}", address.trim_matches(['[', ']'])),
        Some("tcp") => format!("tcp://{address}:{port}"),
        Some("ipc") => format!("ipc://{address}-{port}"),
        _ => return Err("its transport is neither tcp nor ipc".to_owned()),
    };
    let mut socket = S::new();
    socket.bind(&endpoint).await.map_err(|error| format!("{endpoint}: {error}"))?;
    Ok(socket)
}

async fn echo(mut socket: RepSocket) {
    loop {
        match socket.recv().await {
            Ok(beat) => _ = socket.send(beat).await,
            Err(_) => sleep(MOMENT).await,
        }
    }
}

async fn publish(mut socket: PubSocket, mut queue: UnboundedReceiver<ZmqMessage>) {
    while let Some(message) = queue.recv().await {
        _ = socket.send(message).await;
    }
}

/// Ends once the program that started the kernel is gone, if it has asked for that.
async fn orphaned() {
    #[cfg(unix)]
    if std::env::var_os("JPY_PARENT_PID").is_some() {
        let parent = std::os::unix::process::parent_id();
        while std::os::unix::process::parent_id() == parent {
            sleep(20 * MOMENT).await;
        }
        return;
    }
    std::future::pending().await
}

impl Kernel {
    async fn serve(&self, connection: &Json, published: UnboundedReceiver<ZmqMessage>) -> Result<(), String> {
        let (shell, control) = (bound(connection, "shell_port").await?, bound(connection, "control_port").await?);
        // No program asks for input, but clients connect.
        let _input: RouterSocket = bound(connection, "stdin_port").await?;
        tokio::spawn(publish(bound(connection, "iopub_port").await?, published));
        tokio::spawn(echo(bound(connection, "hb_port").await?));
        tokio::select! {
            () = self.attend(shell) => {}
            () = self.attend(control) => {}
            () = orphaned() => {}
        }
        Ok(())
    }

    async fn next(&self, socket: &mut RouterSocket) -> Request {
        loop {
            match socket.recv().await.map(|message| self.wire.read(message)) {
                Ok(Some(request)) => return request,
                Ok(None) => {}
                Err(_) => sleep(MOMENT).await,
            }
        }
    }

    /// Answers requests in order, until one is for the end.
    async fn attend(&self, mut socket: RouterSocket) {
        let (mut number, mut doomed) = (0, VecDeque::new());
        loop {
            let is_aborting = !doomed.is_empty();
            let request = Arc::new(match doomed.pop_front() {
                Some(request) => request,
                None => self.next(&mut socket).await,
            });
            let publisher = Publisher { wire: self.wire.clone(), queue: self.queue.clone(), request: request.clone() };
            publisher.status("busy");
            let reply = match request.kind() {
                "execute_request" if is_aborting => Some(json!({ "status": "aborted", "execution_count": number })),
                "execute_request" => {
                    let is_silent = request.content["silent"] == true;
                    number += u64::from(!is_silent && request.content["store_history"] != false);
                    let (session, control, code) =
                        (self.session.clone(), self.current.renewed(), request.code().to_owned());
                    let reply =
                        Job { session, control, number, code, publisher: (!is_silent).then(|| publisher.clone()) }
                            .run()
                            .await;
                    // The cells that wait behind an error are not run. They are gathered before the client hears of it.
                    let stops = reply["status"] == "error" && !is_silent && request.content["stop_on_error"] != false;
                    while stops && let Ok(waiting) = timeout(MOMENT, self.next(&mut socket)).await {
                        doomed.push_back(waiting);
                    }
                    Some(reply)
                }
                "interrupt_request" | "shutdown_request" => {
                    self.current.interrupt();
                    Some(json!({ "status": "ok", "restart": request.content["restart"] == true }))
                }
                _ => answer(&request, &self.session),
            };
            if let Some(reply) = reply {
                _ = socket.send(self.wire.reply(&request, &reply)).await;
            }
            publisher.status("idle");
            if request.kind() == "shutdown_request" {
                return sleep(MOMENT).await;
            }
        }
    }
}
