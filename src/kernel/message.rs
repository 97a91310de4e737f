//! Jupyter's messages on the wire, with their signatures.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value as Json, json};
use sha2::Sha256;
use tokio::sync::mpsc::UnboundedSender;
use uuid::Uuid;
use zeromq::ZmqMessage;

pub(super) const PROTOCOL: &str = "5.3";
/// Stands between the routing frames and the message.
const DELIMITER: &[u8] = b"<IDS|MSG>";

/// A client's message whose signature is right.
#[derive(Clone)]
pub(super) struct Request {
    route: Vec<Vec<u8>>,
    header: Json,
    pub content: Json,
}

impl Request {
    pub fn kind(&self) -> &str {
        self.header["msg_type"].as_str().unwrap_or_default()
    }

    pub fn code(&self) -> &str {
        self.content["code"].as_str().unwrap_or_default()
    }
}

/// The connection's key, which signs what is sent and checks what comes.
pub(super) struct Wire {
    /// `None` for an empty key, which turns signatures off.
    mac: Option<Hmac<Sha256>>,
    session: String,
    /// A message that is sent again is not obeyed again.
    seen: Mutex<HashSet<Vec<u8>>>,
}

impl Wire {
    pub fn new(key: &str) -> Self {
        let mac = Hmac::new_from_slice(key.as_bytes()).expect("HMAC takes a key of any length");
        Self { mac: (!key.is_empty()).then_some(mac), session: Uuid::new_v4().to_string(), seen: Mutex::default() }
    }

    fn signed(&self, parts: &[Vec<u8>]) -> Option<Hmac<Sha256>> {
        Some(parts.iter().fold(self.mac.clone()?, Mac::chain_update))
    }

    /// `None` for anything that is malformed, wrongly signed or replayed.
    pub fn read(&self, message: ZmqMessage) -> Option<Request> {
        let frames: Vec<Vec<u8>> = message.into_vec().into_iter().map(Vec::from).collect();
        let (route, rest) = frames.split_at(frames.iter().position(|frame| frame == DELIMITER)?);
        let (signature, parts) = (rest.get(1)?, rest.get(2..6)?);
        if let Some(mac) = self.signed(parts) {
            let signature = hex::decode(signature).ok()?;
            mac.verify_slice(&signature).ok()?;
            self.seen.lock().unwrap_or_else(PoisonError::into_inner).insert(signature).then_some(())?;
        }
        let [header, content] = [0, 3].map(|k| serde_json::from_slice(&parts[k]).ok());
        Some(Request { route: route.to_vec(), header: header?, content: content? })
    }

    fn written(&self, route: &[Vec<u8>], parent: &Request, kind: &str, content: &Json) -> ZmqMessage {
        let header = json!({
            "msg_id": Uuid::new_v4().to_string(),
            "session": self.session,
            "username": "kernel",
            "date": humantime::format_rfc3339_micros(SystemTime::now()).to_string(),
            "msg_type": kind,
            "version": PROTOCOL,
        });
        let parts = [&header, &parent.header, &json!({}), content].map(|part| part.to_string().into_bytes());
        let signature = self.signed(&parts).map(|mac| hex::encode(mac.finalize().into_bytes())).unwrap_or_default();
        let mut message = ZmqMessage::from(DELIMITER.to_vec());
        route.iter().rev().for_each(|frame| message.push_front(frame.clone().into()));
        [signature.into_bytes()].into_iter().chain(parts).for_each(|frame| message.push_back(frame.into()));
        message
    }

    pub fn reply(&self, request: &Request, content: &Json) -> ZmqMessage {
        self.written(&request.route, request, &request.kind().replace("_request", "_reply"), content)
    }
}

/// Tells all clients of what happens on account of one request.
#[derive(Clone)]
pub(super) struct Publisher {
    pub wire: Arc<Wire>,
    pub queue: UnboundedSender<ZmqMessage>,
    pub request: Arc<Request>,
}

impl Publisher {
    pub fn send(&self, kind: &str, content: &Json) {
        // The queue closes only when the kernel ends.
        _ = self.queue.send(self.wire.written(&[kind.into()], &self.request, kind, content));
    }

    pub fn status(&self, state: &str) {
        self.send("status", &json!({ "execution_state": state }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The signature is from Python's `hmac` module.
    fn message(content: &str) -> ZmqMessage {
        let mut message = ZmqMessage::from("client");
        let signature = "e05b5d017f6950e8ef38109d43ecb741b5cbcd98eceb022dd65ea8a836e60411";
        for frame in ["<IDS|MSG>", signature, r#"{"msg_type":"execute_request"}"#, "{}", "{}", content] {
            message.push_back(frame.as_bytes().to_vec().into());
        }
        message
    }

    #[test]
    fn only_a_rightly_signed_message_is_read_and_only_once() {
        let (wire, signed) = (Wire::new("key"), r#"{"code":"1"}"#);
        assert!(wire.read(message(r#"{"code":"2"}"#)).is_none() && Wire::new("other").read(message(signed)).is_none());
        assert_eq!(wire.read(message(signed)).unwrap().code(), "1");
        assert!(wire.read(message(signed)).is_none() && wire.read("<IDS|MSG>".into()).is_none());
    }
}
