//! Hay: commands that build a tree of data, for configuration.

use ysh_syntax::ast;
use ysh_value::{Dict, List, Str, Value};

use super::{no_more, unknown_action};
use crate::base::error::{EXPRESSION_STATUS, Reach, Result, Unwind};
use crate::base::options::{Group, Opt, Options};
use crate::base::source::{Location, Origin};
use crate::eval::Interp;
use crate::eval::callable::{Bindings, Block, Place};
use crate::eval::native::flags::Spec;
use crate::eval::native::{Args, Builtin, Func, Invocation};
use crate::eval::variables::is_name;
use crate::library::methods::append_under;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "hay define PATH... | hay eval :NAME { BLOCK } | hay pp | hay reset
Hay turns commands into data. `define` declares types of node, where Package/TASK allows TASK inside
Package. Each type is then a command that adds a node: see haynode. `eval` runs a block with only
those commands, procs, echo, write and the builtins for errors, and puts the tree in a variable, or
in a place (&name). Its setvar changes only a copy of an outer variable. `pp` lists the types, and
`reset` forgets them and the tree.

    hay define Package
    hay eval :config {
      Package ysh { version = '1.0' }
    }
    echo $[config.children[0].attrs.version]  # => 1.0",
        hay,
    )
    .typed(),
    Builtin::new(
        "haynode TYPE [ARG...] [{ BLOCK }]
Adds a node to the Hay tree, whether or not its type is defined. A type in capitals keeps its block
as text, in code_str. Any other runs its block: the variables that it sets become attrs, except
those that end in _, and the nodes inside become children.

    haynode Service web { port = 80 }
    echo $[_hay().children[0].attrs.port]  # => 80",
        haynode,
    )
    .typed(),
];

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "_hay() -> Dict
The Hay tree so far.

    hay define User
    User ann
    echo @[_hay().children[0].args]  # => ann",
        |interp, _| Ok(interp.hay.root().clone().into()),
    ),
    Func::new(
        "parseHay(path: Str) -> Command
Reads a file as YSH, without running it, for evalHay().

    echo 'User ann' > users.hay
    echo $[type(parseHay('users.hay'))]  # => Command",
        parse_hay,
    ),
    Func::new(
        "evalHay(block: Command) -> Dict
Runs a block as hay eval does, and returns its tree.

    hay define User
    echo $[len(evalHay(^(User ann; User bo)).children)]  # => 2",
        |interp, args| evaluate(interp, Block::expect(args.get(0)?)?).map(Value::Dict),
    ),
];

fn hay(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let words = call.words().get(1..).unwrap_or_default();
    match call.words().first().map(|action| action.as_bytes()) {
        Some(b"define") => match Spec::NONE.parse(words)?.operands {
            [] => return Err(Unwind::usage("define expects a path, such as Package/TASK")),
            paths => paths.iter().try_for_each(|path| interp.hay.define(path))?,
        },
        Some(b"eval") => eval(interp, call, words)?,
        Some(b"pp") => {
            no_more(words.strip_prefix(&[Str::from("defs")]).unwrap_or(words))?;
            let outline = interp.hay.outline();
            interp.print(&outline)?;
        }
        Some(b"reset") => {
            no_more(words)?;
            interp.hay.reset();
        }
        other => return unknown_action(other, &["define", "eval", "pp", "reset"]),
    }
    Ok(0)
}

fn eval(interp: &mut Interp, call: &Invocation<'_>, words: &[Str]) -> Result<()> {
    call.check_typed(1, &[])?;
    let block = call.block()?.ok_or_else(|| Unwind::usage("eval expects a block"))?;
    match (words, call.positional()) {
        ([], [place]) => {
            let place = Place::expect(place)?;
            let tree = evaluate(interp, block)?;
            interp.set_place(place, tree.into())
        }
        ([word], [])
            if let name = word.strip_prefix(b":").unwrap_or(word)
                && is_name(name) =>
        {
            let tree = evaluate(interp, block)?;
            let var = interp.var(name);
            interp.set_var(var, tree.into())
        }
        _ => Err(Unwind::usage("eval expects one variable, such as :result")),
    }
}

/// Runs a block as YSH with few commands. The tree starts empty, and is empty again afterwards.
fn evaluate(interp: &mut Interp, block: &Block) -> Result<Dict> {
    let copies = Bindings { vars: assigned_variables(interp, block)?, ..Bindings::default() };
    let options = interp.options;
    interp.options.set_group(Group::Ysh, true);
    let outer = interp.hay.begin_evaluation();
    let result = interp.eval_block_to_dict(block, &copies);
    interp.options = options;
    let tree = interp.hay.end_evaluation(outer);
    result.map(|_| tree)
}

/// The outer variables that a `setvar` in the block would change. It is given copies instead.
fn assigned_variables(interp: &mut Interp, block: &Block) -> Result<Vec<(Str, Value)>> {
    let nodes = block.commands().into_iter().flat_map(|list| list.syntax().descendants());
    let mutations = nodes.filter_map(ast::Mutation::cast).filter(|it| !it.is_global());
    interp.in_scope_of(block, &Bindings::default(), |interp, _| {
        let mut found = Vec::new();
        for target in mutations.flat_map(|it| it.targets()) {
            let ast::Expr::Var(name) = target else { continue };
            let var = interp.var(name.text().as_bytes());
            match interp.lookup(var)? {
                Value::Unset => {}
                value => found.push((name.text().into(), value)),
            }
        }
        Ok(found)
    })?
}

/// `name=value` looks like an attribute, but would set a variable of the shell.
fn refuse_shell_assignments(block: &Block) -> Result<()> {
    let commands = block.commands().into_iter().flat_map(|list| list.syntax().children());
    let mut simple = commands.filter_map(ast::SimpleCommand::cast);
    let found = simple.find(|it| it.name().is_none() && it.assignments().next().is_some());
    let (Some(command), Some(place)) = (found, &block.literal) else { return Ok(()) };
    let location = Location { source: place.source.clone(), span: command.range().into() };
    Err(Unwind::fatal("a shell assignment sets no attribute of a Hay node")
        .with_status(2)
        .with_hint("put spaces around the =, and an expression after it: name = 'value'")
        .edit(|error| error.location = Some(location)))
}

/// Runs under its own name, or under the name of a type.
fn haynode(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    call.check_typed(0, &[])?;
    let words = if call.argv.first().is_some_and(|name| name == "haynode") {
        call.words()
    } else {
        call.argv
    };
    let (name, args) =
        words.split_first().ok_or_else(|| Unwind::usage("expected the type of the node"))?;
    let block = call.block()?;
    if block.is_some_and(|block| block.literal.is_none()) {
        return Err(Unwind::fatal("a Hay node takes only a literal block, in braces"));
    }
    let is_code =
        name.iter().any(u8::is_ascii_uppercase) && !name.iter().any(u8::is_ascii_lowercase);
    if block.is_none() && (is_code || args.is_empty()) {
        return Err(Unwind::usage(if is_code {
            "expected a block"
        } else {
            "expected an argument or a block"
        }));
    }

    let node = Dict::from_iter([
        ("type", name.clone().into()),
        ("args", args.iter().cloned().collect::<List>().into()),
    ]);
    append_under(&interp.hay.parent(), &"children".into(), &node.clone().into())?;

    let Some(block) = block else { return Ok(0) };
    if is_code {
        for (key, value) in block.source_code().unwrap_or_default().borrow().iter() {
            node.insert(key, value.clone());
        }
        return Ok(0);
    }
    if interp.options.has(Opt::ParseEquals) {
        refuse_shell_assignments(block)?;
    }
    node.insert("children", List::new());
    interp.hay.open(node.clone(), name);
    let attrs = interp.eval_block_to_dict(block, &Bindings::default());
    interp.hay.close();
    node.insert("attrs", attrs?);
    Ok(0)
}

fn parse_hay(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let path = args.get::<&Str>(0)?;
    let as_expression_error = |unwind: Unwind| {
        unwind.edit(|error| {
            if matches!(error.reach, Reach::Command | Reach::Syntax) {
                (error.reach, error.status) = (Reach::Script, EXPRESSION_STATUS);
            }
        })
    };
    let text =
        interp.read_file(path).map_err(|error| as_expression_error(Unwind::host(path, &error)))?;
    let options = Options::ysh().parse_options();
    interp.parse_block(Origin::File(path.clone()), &text, options).map_err(as_expression_error)
}
