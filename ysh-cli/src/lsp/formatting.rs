//! Formatting, with the project's settings and then the editor's.

use serde_json::{Value, json};
use ysh_syntax::Indent;

use super::server::Query;
use super::{Refusal, Reply};
use crate::settings::MAX_INDENT;

pub(super) fn format(query: &Query<'_>) -> Reply {
    let (script, text) = (query.script, &query.script.text);
    let layout = query.workspace.layout(script).map_err(|it| Refusal::failed(it.to_string()))?;
    let Some(mut layout) = layout else { return Ok(json!([])) };
    if layout.style.is_none() {
        layout.indent = layout.indent.or(indent(&query.params["options"]));
    }
    match ysh_syntax::format_with(text.bytes(), script.options, &layout.style()) {
        Ok(formatted) => Ok(text.edit_into(&formatted).into_iter().collect()),
        Err(errors) => {
            let first = errors
                .first()
                .map(|error| format!(": line {}: {error}", text.locate(error.range.start()).0 + 1));
            Err(Refusal::failed(format!("cannot format{}", first.unwrap_or_default())))
        }
    }
}

fn indent(options: &Value) -> Option<Indent> {
    if options["insertSpaces"] == false {
        return Some(Indent::Tab);
    }
    let width = options["tabSize"].as_u64().filter(|&width| width > 0)?;
    Some(Indent::Spaces(u8::try_from(width).unwrap_or(MAX_INDENT).min(MAX_INDENT)))
}
