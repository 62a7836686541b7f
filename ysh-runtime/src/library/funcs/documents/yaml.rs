//! YAML as values, by the core schema of version 1.2.

use foldhash::HashMap;
use saphyr_parser::{Event, Marker, Parser, ScalarStyle, Tag};
use ysh_value::{Dict, List, Map, Str, Value, number, ops};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;

const MOST_DEPTH: usize = 500;
/// How much aliases may repeat, counting each value and each byte of text as one.
const MOST_REPEATED: usize = 10_000_000;

fn fault(at: Marker, problem: &str) -> Unwind {
    super::fault("YAML", at.line(), at.col() + 1, problem)
}

/// A value that has been read whole.
#[derive(Clone)]
struct Node {
    value: Value,
    /// Its size with every alias written out.
    size: usize,
    /// It is a plain `<<`.
    is_merge: bool,
}

/// A sequence or mapping whose end has not been reached.
struct Open {
    node: Node,
    anchor: usize,
    start: Marker,
    /// The key that waits for its value.
    key: Option<(Node, Marker)>,
    /// What `<<` brought in, which the mapping's own keys may replace.
    merged: Map<()>,
}

#[derive(Default)]
struct Builder {
    open: Vec<Open>,
    anchors: HashMap<usize, Node>,
    repeated: usize,
    documents: Vec<Value>,
}

pub(super) fn read(interp: &mut Interp, text: &str, all: bool) -> Result<Value> {
    let mut builder = Builder::default();
    for event in Parser::new_from_str(text) {
        interp.step()?;
        let (event, span) = event.map_err(|error| fault(*error.marker(), error.info()))?;
        if matches!(event, Event::DocumentStart(_)) && !all && !builder.documents.is_empty() {
            let error = fault(span.start, "a second document starts here");
            return Err(error.with_hint("all=true gives a list of the documents"));
        }
        builder.take(event, span.start)?;
    }
    Ok(if all { builder.documents.into() } else { builder.documents.pop().unwrap_or(Value::Null) })
}

impl Builder {
    fn take(&mut self, event: Event<'_>, at: Marker) -> Result<()> {
        match event {
            Event::Scalar(text, style, anchor, tag) => {
                let is_plain = style == ScalarStyle::Plain;
                let value = scalar(&text, is_plain, tag.as_deref(), at)?;
                let node = Node { value, size: 1 + text.len(), is_merge: is_plain && text == "<<" };
                self.note_anchor(anchor, &node);
                // A key is kept as it is written, so that `3.10` is not `3.1`.
                let is_key = self.open.last().is_some_and(Open::wants_key);
                self.add(
                    if is_key { Node { value: text.as_bytes().into(), ..node } } else { node },
                    at,
                )
            }
            Event::Alias(anchor) => {
                let node = self.anchors.get(&anchor).cloned();
                let node = node.ok_or_else(|| fault(at, "this alias is inside what it names"))?;
                self.repeated += node.size;
                if self.repeated > MOST_REPEATED {
                    let problem = format!(
                        "aliases repeat more than the limit of {MOST_REPEATED} values and bytes"
                    );
                    return Err(fault(at, &problem));
                }
                self.add(node, at)
            }
            Event::SequenceStart(anchor, tag) => {
                self.start(List::new().into(), anchor, tag.as_deref(), at)
            }
            Event::MappingStart(anchor, tag) => {
                self.start(Dict::new().into(), anchor, tag.as_deref(), at)
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { node, anchor, start, .. }) = self.open.pop() else { return Ok(()) };
                self.note_anchor(anchor, &node);
                self.add(node, start)
            }
            _ => Ok(()),
        }
    }

    fn note_anchor(&mut self, anchor: usize, node: &Node) {
        if anchor != 0 {
            self.anchors.insert(anchor, node.clone());
        }
    }

    fn start(
        &mut self,
        value: Value,
        anchor: usize,
        tag: Option<&Tag>,
        start: Marker,
    ) -> Result<()> {
        if self.open.len() == MOST_DEPTH {
            return Err(fault(start, &format!("it nests past the limit of {MOST_DEPTH} levels")));
        }
        match (tag.map(|tag| core_tag(tag, start)).transpose()?, &value) {
            (None | Some("!"), _)
            | (Some("seq" | "omap" | "pairs"), Value::List(_))
            | (Some("map" | "set"), Value::Dict(_)) => {}
            (Some(name), _) => return Err(fault(start, &format!("this is not a !!{name}"))),
        }
        let node = Node { value, size: 1, is_merge: false };
        self.open.push(Open { node, anchor, start, key: None, merged: Map::new() });
        Ok(())
    }

    fn add(&mut self, node: Node, at: Marker) -> Result<()> {
        let Some(parent) = self.open.last_mut() else {
            self.documents.push(node.value);
            return Ok(());
        };
        parent.node.size += node.size;
        match (parent.node.value.clone(), parent.key.take()) {
            (Value::List(list), _) => list.try_push(node.value)?,
            (Value::Dict(dict), Some((key, _))) if key.is_merge => {
                parent.merge(&dict, &node.value, at)?
            }
            (Value::Dict(dict), Some((key, at))) => {
                let name = ops::to_str(&key.value).map_err(|_| {
                    fault(at, "a key cannot be a sequence or a mapping")
                        .with_hint("quote a value that starts with {{ or [")
                })?;
                if dict.borrow().contains_key(&name) && parent.merged.remove(&name).is_none() {
                    return Err(fault(at, &format!("the key '{name}' is repeated")));
                }
                dict.insert(name, node.value);
            }
            _ => parent.key = Some((node, at)),
        }
        Ok(())
    }
}

impl Open {
    fn wants_key(&self) -> bool {
        self.key.is_none() && matches!(self.node.value, Value::Dict(_))
    }

    /// Adds the entries of a mapping, or of a sequence of them, that `own` does not have yet.
    fn merge(&mut self, own: &Dict, from: &Value, at: Marker) -> Result<()> {
        let sources = from.as_list().map_or_else(|| vec![from.clone()], |all| all.borrow().clone());
        for source in sources {
            let entries = source.as_dict().ok_or_else(|| fault(at, "<< takes only mappings"))?;
            for (key, value) in entries.borrow().iter() {
                if !own.borrow().contains_key(key) {
                    own.insert(key, value.clone());
                    self.merged.insert(key.clone(), ());
                }
            }
        }
        Ok(())
    }
}

/// The name of a standard tag, or `!` for the one that only says "not plain".
fn core_tag(tag: &Tag, at: Marker) -> Result<&str> {
    match (tag.handle.as_str(), tag.suffix.as_str()) {
        ("", "!") => Ok("!"),
        ("", name) if let Some(name) = name.strip_prefix("tag:yaml.org,2002:") => Ok(name),
        (_, name) if tag.is_yaml_core_schema() => Ok(name),
        (handle, name) => Err(fault(at, &format!("the tag {handle}{name} is not known"))),
    }
}

fn scalar(text: &str, is_plain: bool, tag: Option<&Tag>, at: Marker) -> Result<Value> {
    let name = match tag.map(|tag| core_tag(tag, at)).transpose()? {
        None if is_plain => return plain(text),
        None | Some("!" | "str" | "timestamp" | "binary") => return Ok(Str::from(text).into()),
        Some(name) => name,
    };
    match (name, plain(text)?) {
        ("null", value @ Value::Null)
        | ("bool", value @ Value::Bool(_))
        | ("int", value @ (Value::Int(_) | Value::BigInt(_))) => Ok(value),
        ("float", value @ (Value::Int(_) | Value::BigInt(_) | Value::Float(_))) => {
            Ok(ops::to_float(&value)?.into())
        }
        _ => Err(fault(at, &format!("this is not a !!{name}"))),
    }
}

/// What a scalar with no quotes and no tag means.
fn plain(text: &str) -> Result<Value> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (digits, base) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        _ => (unsigned, 10),
    };
    if !digits.is_empty()
        && digits.chars().all(|digit| digit.is_digit(base))
        && let Some(int) = number::parse_int_in_base(text.as_bytes(), base)?
    {
        return Ok(int);
    }
    let may_be_float = unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.');
    Ok(match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" => true.into(),
        "false" | "False" | "FALSE" => false.into(),
        ".nan" | ".NaN" | ".NAN" => f64::NAN.into(),
        "-.inf" | "-.Inf" | "-.INF" => f64::NEG_INFINITY.into(),
        _ if matches!(unsigned, ".inf" | ".Inf" | ".INF") => f64::INFINITY.into(),
        _ if may_be_float && let Ok(float) = text.parse::<f64>() => float.into(),
        _ => Str::from(text).into(),
    })
}
