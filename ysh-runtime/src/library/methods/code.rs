//! Parsing code into values, and asking about it.

use std::rc::Rc;

use ysh_syntax::Fragment;
use ysh_value::{OpaqueType, Str, Trace, Tracer, Value};

use super::io::evaluate::block_at;
use crate::base::error::{Result, Unwind};
use crate::base::source::Origin;
use crate::code::definition::Quoted;
use crate::eval::Interp;
use crate::eval::callable::{Closure, ShellFunction};
use crate::eval::native::{Args, Func};

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "parseCommand(code: Str) -> Command
Parses commands with the current options, without running them. Bad syntax is an error with code 3.

    call io->eval(parseCommand('echo $[6 * 7]'))  # => 42",
        |interp, args| {
            let (origin, options) = (interp.evaluated("parseCommand()"), interp.options);
            let parsed = interp.parse_block(origin, args.get::<&Str>(0)?, options.parse_options());
            parsed.map_err(|unwind| syntax_error("parseCommand", &unwind))
        },
    ),
    Func::new(
        "parseExpr(code: Str) -> Expr
Parses an expression, without evaluating it. Bad syntax is an error with code 3.

    echo $[evalExpr(parseExpr('width * 2'), vars={width: 21})]  # => 42",
        |interp, args| {
            let parsed = parse_expr(interp, &interp.evaluated("parseExpr()"), args.get::<&Str>(0)?);
            parsed.map_err(|unwind| syntax_error("parseExpr", &unwind))
        },
    ),
    Func::new(
        "Command.sourceCode() -> Dict|Null
The text of a literal block in code_str, with location_str and location_start_line, which the
shell's flags of those names take. Any other Command gives null.

    proc show (; ; ; block) { echo $[block.sourceCode().code_str.trim()] }
    show { ls -l }  # => ls -l",
        |_, args| Ok(block_at(args, 0)?.source_code().into()),
    ),
    Func::new(
        "Proc.docComment() -> Str|Null
The ### comment on the first line of the body, or null if there is none.

    proc deploy {
      ### Sends the site to the server
      :
    }
    echo $[deploy.docComment()]  # => Sends the site to the server",
        doc_comment,
    ),
    Func::new(
        "Func.docComment() -> Str|Null
The ### comment on the first line of the body, or null if there is none.

    func double(x) {
      ### Twice the number
      return (2 * x)
    }
    echo $[double.docComment()]  # => Twice the number",
        doc_comment,
    ),
];

/// A shell function as a value.
pub(crate) struct FunctionHandle(pub(crate) Rc<ShellFunction>);

impl Trace for FunctionHandle {
    fn trace(&self, _: &mut Tracer) {}
    fn clear(&self) {}
}

impl OpaqueType for FunctionHandle {
    fn type_name(&self) -> &'static str {
        "Proc"
    }
}

fn doc_comment(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let value = args.get::<&Value>(0)?;
    let comment = match value.downcast_ref::<Closure>() {
        Some(closure) => closure.definition.doc_comment.clone(),
        None => value.downcast_ref().and_then(|FunctionHandle(function)| function.doc_comment()),
    };
    Ok(comment.into())
}

/// Parses a text as an `Expr` value.
pub(crate) fn parse_expr(interp: &mut Interp, origin: &Origin, text: &[u8]) -> Result<Value> {
    let parse = ysh_syntax::parse_fragment(Fragment::Expr, text, interp.language().parse_options());
    interp.quote_parse(origin, &parse, Quoted::Expr(parse.root().expr()))
}

/// Scripts get one message for all bad syntax. A person also sees the fault and its place.
#[cold]
fn syntax_error(func: &str, unwind: &Unwind) -> Unwind {
    let error = Unwind::type_error(format!("Syntax error in {func}()"));
    error.with_properties(Default::default()).edit(|error| {
        if let Some(fault) = unwind.error() {
            error.hint = Some(fault.message.clone());
            (error.span, error.location) = (fault.span, fault.location.clone());
        }
    })
}
