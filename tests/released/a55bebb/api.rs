//! Uses the public API of ysh-syntax, ysh-value, ysh-eggex and ysh-runtime 0.1.0, and prints "ok".
//! It does not assert on the wording of messages, or on the exact size of tables that may grow.

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> Outcome {
    values()?;
    containers()?;
    operators()?;
    notations()?;
    collector()?;
    patterns()?;
    parsing()?;
    typed_tree();
    linting()?;
    interpreter()?;
    memory_host()?;
    own_host()?;
    catalogue();
    println!("ok");
    Ok(())
}

fn is_error<T: Error + Send + Sync + 'static>() {}
fn is_send_sync<T: Send + Sync>() {}

// ysh-value

fn show(value: &ysh_value::Value) -> String {
    use ysh_value::json::{Dialect, EncodeOptions, encode};
    let mut out = Vec::new();
    encode(value, &EncodeOptions::new(Dialect::Json8), &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn values() -> Outcome {
    use std::borrow::Cow;
    use ysh_value::*;

    is_error::<ValueError>();
    let all: [(Value, &str); 19] = [
        (true.into(), "Bool"),
        (1u8.into(), "Int"),
        (1i32.into(), "Int"),
        (1u32.into(), "Int"),
        (1i64.into(), "Int"),
        (1usize.into(), "Int"),
        (u64::MAX.into(), "Int"),
        (1.5.into(), "Float"),
        ("a".into(), "Str"),
        (String::from("a").into(), "Str"),
        (b"a"[..].into(), "Str"),
        (vec![b'a'].into(), "Str"),
        (vec![Value::Null].into(), "List"),
        (Map::new().into(), "Dict"),
        (None::<i64>.into(), "Null"),
        (Range::new(0, 1).into(), "Range"),
        (Obj::new(Dict::new(), None).into(), "Obj"),
        (BashArray::new().into(), "BashArray"),
        (BashAssoc::new().into(), "BashAssoc"),
    ];
    for (value, name) in &all {
        assert_eq!(value.type_name(), *name);
        assert!(matches!(
            value,
            Value::Null
                | Value::Bool(_)
                | Value::Int(_)
                | Value::BigInt(_)
                | Value::Float(_)
                | Value::Str(_)
                | Value::List(_)
                | Value::Dict(_)
                | Value::Obj(_)
                | Value::Range(_)
                | Value::BashArray(_)
                | Value::BashAssoc(_)
        ));
    }
    let Value::BigInt(big): Value = u64::MAX.into() else { panic!("not big") };
    let big: BigInt = big;
    assert!(!big.is_negative());
    assert_eq!(format!("{big} {big:x} {big:X} {big:o}"), format!("{0} {0:x} {0:X} {0:o}", u64::MAX));

    let mut value = Value::Int(3);
    assert_eq!((value.as_int(), value.is_truthy(), value.id()), (Some(3), true, None));
    assert!(value.as_str().is_none() && value.as_list().is_none());
    assert!(value.as_dict().is_none() && value.as_obj().is_none());
    assert_eq!(value.take().as_int(), Some(3));
    assert!(value.is_unset() && matches!(value, Value::Unset));
    assert!(matches!(value.or_null(), Value::Null));
    assert!(!Value::default().is_truthy());

    let mut text = Str::concat(&[b"ab", b"c"])?;
    text.push_bytes(b"defgh");
    text.try_push_bytes(b"i")?;
    assert!(text == "abcdefghi" && text == b"abcdefghi"[..] && text.is_ascii());
    assert_eq!((text.len(), text.as_bytes(), text.to_string()), (9, &b"abcdefghi"[..], "abcdefghi".into()));
    assert!(text.ptr_eq(&text.clone()) && text.starts_with(b"ab"));
    assert!(Str::new().is_empty() && Str::default().is_empty() && Str::from_int(-4) == "-4");
    for same in [
        Str::from_bytes(b"x"),
        'x'.into(),
        b"x".into(),
        "x".into(),
        String::from("x").into(),
        (&String::from("x")).into(),
        vec![b'x'].into(),
        (&vec![b'x']).into(),
        Cow::Borrowed(&b"x"[..]).into(),
    ] {
        assert!(same == "x" && same < Str::from("y"));
    }
    let mut buffer = Vec::new();
    Str::reserve(&mut buffer, 10)?;
    assert_eq!(Str::reserve(&mut buffer, limits::STR_BYTES + 1).unwrap_err().kind(), ErrorKind::Limit);
    assert!(List::try_with_capacity(limits::LIST_ITEMS + 1).is_err());
    assert!(limits::INT_BITS >= 1 << 22 && limits::JSON_DEPTH >= 10_000);

    let error = ValueError::new(ErrorKind::Value, "bad").with_hint("mend it");
    assert_eq!((error.kind(), error.message(), error.hint()), (ErrorKind::Value, "bad", Some("mend it")));
    assert!(error.span().is_none() && error.to_string().contains("bad") && error == error.clone());
    for kind in [
        ErrorKind::Type,
        ErrorKind::Value,
        ErrorKind::Lookup,
        ErrorKind::Limit,
        ErrorKind::Approximate,
        ErrorKind::Encode,
        ErrorKind::Decode,
    ] {
        assert!((1..126).contains(&kind.status()));
    }
    Ok(())
}

fn containers() -> Outcome {
    use ysh_value::*;

    let list = List::try_with_capacity(2)?;
    assert!(list.is_empty() && list.is_unique() && List::new().is_empty());
    list.try_reserve(4)?;
    list.push(1.into());
    list.try_push(2.into())?;
    let alias = list.clone();
    {
        let mut items: ListMut<'_> = alias.borrow_mut();
        items.reverse();
    }
    assert!(list.ptr_eq(&alias) && list.id() == alias.id() && !list.is_unique());
    assert_eq!((list.len(), list.borrow().len(), list.get(0).unwrap().as_int()), (2, 2, Some(2)));
    assert_eq!(show(&[1, 2].into_iter().collect::<List>().into()), "[1,2]");
    assert_eq!(List::from(vec![Value::Null]).len(), 1);

    let mut map: Map = Map::with_capacity(2);
    let key = Str::from("b");
    assert!(map.is_empty() && map.insert(key.clone(), 1.into()).is_none());
    map.extend([("a", Value::Int(2))]);
    *map.get_mut(&key).unwrap() = 3.into();
    map.get_or_insert_with(&"c".into(), || Value::Null);
    assert!(map.contains_key(&key) && map.remove(&"c".into()).is_some());
    assert_eq!((map.get(&key).unwrap().as_int(), map.get_bytes("a").unwrap().as_int()), (Some(3), Some(2)));
    let entries: MapIter<'_> = map.iter();
    assert_eq!((entries.len(), map.len(), map.values().len(), (&map).into_iter().count()), (2, 2, 2, 2));
    assert_eq!(map.keys().map(Str::to_string).collect::<Vec<_>>(), ["b", "a"]);
    let dict = Dict::from(map.clone());
    map.clear();
    dict.insert("z", "text");
    let copy = dict.copy();
    copy.borrow_mut().remove(&key);
    assert!(!copy.ptr_eq(&dict) && copy.id() != dict.id() && copy.is_unique() && !copy.is_empty());
    assert_eq!((dict.len(), copy.borrow().len()), (3, 2));
    assert_eq!(show(&dict.clone().into()), r#"{"b":3,"a":2,"z":"text"}"#);

    let base = Obj::new(dict, None);
    let object = Obj::new([("own", Value::Null)].into_iter().collect(), Some(base.clone()));
    assert!(object.prototype().unwrap().ptr_eq(&base) && object.id() != base.id() && object.is_unique());
    assert!(object.props().get("own").is_some() && object.inherited(&"own".into()).is_none());
    assert_eq!(object.inherited(&key).unwrap().as_int(), Some(3));
    assert_eq!((Range::new(1, 4).start(), Range::new(1, 4).end()), (1, 4));

    let mut sparse = SparseArray::new();
    assert!(sparse.is_empty() && sparse.set(5, "a".into()) && sparse.push("b".into()));
    sparse.get_mut(5).unwrap().push_bytes(b"!");
    assert_eq!((sparse.len(), sparse.last_index(), sparse.resolve(-1)), (2, Some(6), Some(6)));
    assert!(*sparse.get(-2).unwrap() == "a!" && !sparse.set(-99, "x".into()));
    assert_eq!((sparse.iter().count(), sparse.iter_from(6).count(), sparse.values().count()), (2, 1, 2));
    let array = BashArray::from(sparse.clone());
    assert!(sparse.remove(5).is_some());
    sparse.clear();
    let mut other = array.clone();
    assert!(other.ptr_eq(&array) && other.id() == array.id());
    other.make_mut().clear();
    array.copy().borrow_mut().clear();
    assert!(array.is_unique() && array.borrow().len() == 2 && other.borrow().is_empty());
    assert_eq!([Str::new()].into_iter().collect::<BashArray>().borrow().len(), 1);

    let assoc: BashAssoc = [(key.clone(), Str::from("v"))].into_iter().collect();
    let mut other = assoc.clone();
    assert!(other.ptr_eq(&assoc) && other.id() == assoc.id());
    other.make_mut().clear();
    assoc.copy().borrow_mut().clear();
    assert!(assoc.is_unique() && *assoc.borrow().get(&key).unwrap() == "v");
    assert!(BashAssoc::from(Map::<Str>::new()).borrow().is_empty());
    Ok(())
}

fn operators() -> Outcome {
    use std::cmp::Ordering;
    use ysh_value::{ErrorKind, Value, ValueError, json, number, ops};

    type Binary = fn(&Value, &Value) -> Result<Value, ValueError>;
    let (seven, two) = (Value::Int(7), Value::Int(2));
    let table: [(Binary, &str); 12] = [
        (ops::add, "9"),
        (ops::sub, "5"),
        (ops::mul, "14"),
        (ops::div, "3.5"),
        (ops::floor_div, "3"),
        (ops::rem, "1"),
        (ops::pow, "49"),
        (ops::bit_and, "2"),
        (ops::bit_or, "7"),
        (ops::bit_xor, "5"),
        (ops::shl, "28"),
        (ops::shr, "1"),
    ];
    for (op, expected) in table {
        assert_eq!(show(&op(&seven, &two)?), expected);
    }
    assert_eq!([ops::neg(&two)?, ops::pos(&two)?, ops::bit_not(&two)?].map(|v| show(&v)), ["-2", "2", "-3"]);
    assert_eq!(show(&ops::pow(&two, &70.into())?), "1180591620717411303424");
    assert_eq!(ops::add(&Value::Null, &two).unwrap_err().kind(), ErrorKind::Type);
    assert_eq!(ops::compare(&seven, &two)?, Some(Ordering::Greater));
    assert_eq!(ops::sort_order(&"a".into(), &"b".into())?, Ordering::Less);
    assert!(ops::equals(&two, &2.into())? && ops::approx_equals(&" 2 ".into(), &two)?);
    assert!(ops::identical(&two, &two) && ops::equals(&1.0.into(), &1.0.into()).is_err());

    let data = json::decode(br#"{"xs": [1, 2, 3]}"#, json::Dialect::Json)?;
    let xs = ops::index(&data, &"xs".into())?;
    ops::set_index(&xs, &(-1).into(), "end".into())?;
    assert!(ops::contains(&data, &"xs".into())?);
    assert_eq!(ops::index(&data, &"no".into()).unwrap_err().kind(), ErrorKind::Lookup);
    assert_eq!(show(&ops::concat(&ops::slice(&xs, Some(&two), None)?, &xs)?), r#"["end",1,2,"end"]"#);

    let mut out = Vec::new();
    ops::stringify(&seven, &mut out)?;
    assert!(out == b"7" && ops::to_str(&true.into())? == "true" && ops::to_str(&xs).is_err());
    assert_eq!((ops::to_i64(&"12".into())?, ops::to_float(&two)?), (12, 2.0));
    assert_eq!([ops::to_int(&"12".into())?, ops::to_number(&"1.5".into())?].map(|v| show(&v)), ["12", "1.5"]);

    assert_eq!(number::parse(b"42")?.unwrap().as_int(), Some(42));
    assert!(number::parse(b"x")?.is_none() && number::truncate(f64::NAN).is_none());
    assert_eq!(number::parse_float(b"1_000.5"), Some(1000.5));
    assert_eq!(number::parse_int_in_base(b"ff", 16)?.unwrap().as_int(), Some(255));
    assert_eq!(number::parse_int_literal(b"0b101")?.unwrap().as_int(), Some(5));
    assert_eq!(number::truncate(-2.7).unwrap().as_int(), Some(-2));
    Ok(())
}

fn notations() -> Outcome {
    use ysh_value::json::{self, Dialect, EncodeOptions};
    use ysh_value::{ErrorKind, Range, Value, j8, pretty::Printer, serde::from_value, serde::to_value};

    let value = json::decode(br"{name: b'caf\ye9', xs: [1,]} # comment", Dialect::Json8)?;
    assert_eq!(show(&value), r#"{"name":b'caf\ye9',"xs":[1]}"#);
    let error = json::decode(b"[1, oops]", Dialect::Json).unwrap_err();
    assert_eq!((error.kind(), error.span().map(|span| span.start)), (ErrorKind::Decode, Some(4)));
    let (odd, mut out): (Value, _) = (vec![Value::from(Range::new(0, 1))].into(), Vec::new());
    assert!(json::encode(&odd, &EncodeOptions::new(Dialect::Json), &mut out).is_err() && out.is_empty());
    json::encode(&odd, &EncodeOptions::new(Dialect::Json).indent(2).type_errors(false), &mut out)?;
    assert_eq!(out, b"[\n  null\n]");

    let encoded = |encode: fn(&[u8], &mut Vec<u8>), text: &[u8]| {
        let mut out = Vec::new();
        encode(text, &mut out);
        String::from_utf8(out).unwrap()
    };
    assert_eq!(encoded(j8::encode_string, b"\xff"), r"b'\yff'");
    assert_eq!(encoded(j8::encode_json_string, b"a\n"), r#""a\n""#);
    assert_eq!(encoded(j8::encode_line, b"a b"), "a b");
    assert!(j8::decode_line(b" \"a b\" \n")? == "a b");
    assert_eq!(j8::decode_lines(b"one\n\n\"two\"\n")?.len(), 2);

    let printed = |printer: Printer| {
        let mut out = Vec::new();
        printer.print(&value, &mut out).unwrap();
        String::from_utf8(out).unwrap()
    };
    assert_eq!(printed(Printer::new().type_prefix(false)), r"{name: b'caf\ye9', xs: [1]}");
    assert!(printed(Printer::default()).starts_with("(Dict)"));
    assert!(printed(Printer::new().width(10)).contains('\n') && printed(Printer::new().color(true)).contains('\x1b'));

    #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Job {
        name: String,
        ports: Vec<u16>,
        retry: Option<bool>,
    }
    let job = Job { name: "web".into(), ports: vec![80], retry: None };
    let value = to_value(&job)?;
    assert_eq!(show(&value), r#"{"name":"web","ports":[80],"retry":null}"#);
    assert_eq!(from_value::<Job>(&value)?, job);
    assert!(from_value::<Job>(&Value::Null).is_err());
    assert_eq!(show(&from_value::<Value>(&to_value(&value)?)?), show(&value));
    Ok(())
}

fn collector() -> Outcome {
    use ysh_value::*;

    #[derive(Default)]
    struct Node {
        value: RefCell<Value>,
        values: Vec<Value>,
        next: Option<Gc<Node>>,
        opaque: Option<Opaque>,
        list: List,
        dict: Dict,
        obj: Option<Obj>,
        _alive: Rc<()>,
    }
    impl Trace for Node {
        fn trace(&self, tracer: &mut Tracer) {
            tracer.value(&self.value.borrow());
            tracer.values(&self.values);
            self.next.iter().for_each(|next| tracer.gc(next));
            self.opaque.iter().for_each(|opaque| tracer.opaque(opaque));
            tracer.list(&self.list);
            tracer.dict(&self.dict);
            self.obj.iter().for_each(|obj| tracer.obj(obj));
        }
        fn clear(&self) {
            self.value.take();
        }
    }
    impl OpaqueType for Node {
        fn type_name(&self) -> &'static str {
            "Node"
        }
        fn stringify(&self, out: &mut Vec<u8>) -> bool {
            out.extend_from_slice(b"node");
            true
        }
    }

    let alive = Rc::new(());
    {
        let node = Gc::new(Node { _alive: alive.clone(), ..Node::default() });
        assert!(node.is_unique());
        let value = Value::from(node.clone());
        assert!(value.downcast::<Node>().unwrap().ptr_eq(&node) && value.downcast_ref::<Node>().is_some());
        assert!(value.type_name() == "Node" && ops::to_str(&value)? == "node");
        let opaque = Opaque::from(node.clone());
        assert!(opaque.is::<Node>() && opaque.downcast::<Node>().is_some() && opaque.downcast_ref::<Node>().is_some());
        assert_eq!((opaque.type_name(), Some(opaque.id())), ("Node", value.id()));
        assert!(!opaque.ptr_eq(&Opaque::new(Node::default())));
        assert!(matches!(Value::opaque(Node::default()), Value::Opaque(_)));
        *node.value.borrow_mut() = opaque.into();
    }
    assert_eq!(Rc::strong_count(&alive), 2);
    let before = gc::live_bytes();
    assert!(gc::collect() >= 1 && gc::live_bytes() < before);
    assert_eq!(Rc::strong_count(&alive), 1);
    gc::collect_if_due();
    Ok(())
}

// ysh-eggex

fn patterns() -> Outcome {
    use ysh_eggex::*;

    is_error::<Error>();
    let eggex = Eggex::parse(b"/ <capture w+ as key> '=' <capture d+ as value> /")?;
    let (regex, line): (&Regex, _) = (eggex.regex(), b"listen port=8080");
    let span = regex.find(line)?.unwrap();
    let captures: Captures = regex.captures(line, span)?;
    assert_eq!([0, 1, 2, 3].map(|n| captures.get(n)), [Some(7..16), Some(7..11), Some(12..16), None]);
    assert_eq!((regex.group_count(), regex.group_name(1), regex.group_index("value")), (2, Some("key"), Some(2)));
    assert_eq!(eggex.preference(), Dialect::Ere);
    assert_eq!(eggex.print(Dialect::Pcre)?, br"(?<key>\w+)=(?<value>\d+)");
    assert_eq!(eggex.print(Dialect::Python)?, br"(?P<key>\w+)=(?P<value>\d+)");
    assert!(Regex::ere(&eggex.print(Dialect::Ere)?, Options::new())?.is_match(line)?);

    let regex = Regex::ere(b"a|ab", Options::default())?;
    assert_eq!((regex.find(b"xabab")?, regex.find_at(b"xabab", 2)?), (Some(1..3), Some(3..5)));
    assert_eq!((regex.match_at(b"xab", 0)?, regex.match_end(b"xab")?), (None, Some(1..3)));
    assert!(Regex::ere(b"^B$", Options::new().ignore_case(true).newline(true))?.is_match(b"a\nb\n")?);
    assert_eq!(Regex::ere(b".", Options::new().utf8(false))?.find("é".as_bytes())?, Some(0..1));
    let mut quoted = Vec::new();
    Regex::escape_into(b"a.b", &mut quoted);
    assert!(!Regex::ere(&quoted, Options::new())?.is_match(b"axb")?);
    assert_eq!(Regex::ere(b"(", Options::new()).unwrap_err().kind(), ErrorKind::Syntax);
    assert!(Eggex::parse(b"/ ( /").unwrap_err().span().is_some());
    assert_ne!(ErrorKind::Limit, ErrorKind::Translation);

    let number = Eggex::parse(b"/ d+ /")?;
    let template = Template::parse(b"/ @word <capture Number as n: int> /")?;
    let references: &[Reference] = template.references();
    let seen: Vec<_> = references.iter().map(|r| (r.name(), r.kind(), r.groups_opened())).collect();
    assert_eq!(
        seen,
        [
            ("word", ReferenceKind::Splice, 0),
            ("int", ReferenceKind::Converter, 1),
            ("Number", ReferenceKind::Splice, 1)
        ]
    );
    assert_eq!(references[2].span(), 17..23);
    let filled =
        template.resolve(|r| Some(if r.name() == "word" { Splice::Text(b"v.") } else { Splice::Eggex(&number) }))?;
    assert_eq!(filled.regex().find(b"vx1 v.22")?, Some(4..8));
    assert_eq!(template.resolve(|_| None).unwrap_err().kind(), ErrorKind::Splice);
    let parse = ysh_syntax::parse(b"var p = / d+ /", ysh_syntax::ParseOptions::YSH);
    let node = parse.syntax().descendants().find_map(ysh_syntax::ast::Eggex::cast).unwrap();
    assert!(Template::from_syntax(&node, parse.source())?.resolve(|_| None)?.regex().is_match(b"7")?);

    let (glob, name) = (Glob::new(b"*.", Options::new())?, b"a.tar.gz");
    assert_eq!((glob.shortest_prefix(name), glob.longest_prefix(name)), (Some(2), Some(6)));
    let glob = Glob::new(b".*", Options::new())?;
    assert_eq!((glob.shortest_suffix(name), glob.longest_suffix(name)), (Some(5), Some(1)));
    assert_eq!(glob.find_at(name, 2), Some(5..8));
    let glob = Glob::new(b"*.@(c|h)", Options::new().extglob(true))?;
    assert!(glob.is_match(b".x.c") && !glob.is_file_match(b".x.c") && !glob.is_match(b"x.o"));
    let mut quoted = Vec::new();
    Glob::escape_into(b"a*", &mut quoted);
    assert_eq!(Glob::escape(b"a*"), quoted);
    assert_eq!(&*Glob::unescape(&quoted), b"a*");
    assert!(Glob::has_wildcards(b"a*", Options::new()) && !Glob::has_wildcards(&quoted, Options::new()));
    Ok(())
}

// ysh-syntax

fn parsing() -> Outcome {
    use ysh_syntax::*;

    is_error::<Diagnostic>();
    is_send_sync::<Parse>();
    let script = b"cd /tmp\nif true;then\nrm   $file # why\nfi\n";
    let tree: Parse = parse(script, ParseOptions::OSH);
    let (root, source): (SyntaxNode, &Source) = (tree.syntax(), tree.source());
    assert!(tree.diagnostics().is_empty() && !tree.is_incomplete() && root.kind() == SyntaxKind::Root);
    assert_eq!((root.to_string().as_bytes(), source.bytes()), (&script[..], &script[..]));
    let names: Vec<_> = root
        .descendants()
        .filter_map(ast::SimpleCommand::cast)
        .filter_map(|command| command.name()?.constant(source))
        .collect();
    assert_eq!(names, [&b"cd"[..], b"true", b"rm"]);
    let comment: SyntaxToken = root
        .descendants_with_tokens()
        .filter_map(SyntaxElement::into_token)
        .find(|token| token.kind() == SyntaxKind::Comment)
        .unwrap();
    assert!(comment.kind().is_trivia() && source.slice(comment.text_range()) == b"# why");
    assert_eq!((source.first_line(), source.line_of(comment.text_range().start())), (1, 3));
    assert_eq!(source.slice(TextRange::new(TextSize::new(0), TextSize::from(2))), b"cd");
    assert!(<ast::Command as ast::Ast>::can_cast(SyntaxKind::If));
    assert!(<ast::Root as ast::Ast>::from_element(root.clone().into()).is_some());
    let _: Option<Language> = None;
    assert_eq!(format(script, ParseOptions::OSH).unwrap(), b"cd /tmp\nif true; then\n  rm $file # why\nfi\n");

    let broken = parse(b"if true; then", ParseOptions::OSH);
    assert!(broken.is_incomplete() && broken.diagnostics() == check(b"if true; then", ParseOptions::OSH));
    let Diagnostic { range, message, help, .. } = format(b"echo `x`", ParseOptions::YSH).unwrap_err().remove(0);
    assert!(range.start() == TextSize::new(5) && !message.is_empty() && help.is_some());
    assert!(MAX_NESTING >= 500);

    let mut options = ParseOptions::OSH | ParseOptions::UPGRADE | ParseOptions::STRICT;
    options.set(ParseOptions::NO_PARSE_DOLLAR, true);
    options.remove(ParseOptions::PARSE_AT);
    assert!(ParseOptions::YSH.contains(options) && !options.contains(ParseOptions::PARSE_AT));
    assert_eq!(ParseOptions::named(b"ysh:upgrade"), Some(ParseOptions::UPGRADE));
    macro_rules! named {
        ($($name:ident)*) => {$(
            assert_eq!(ParseOptions::named(stringify!($name).to_lowercase().as_bytes()), Some(ParseOptions::$name));
        )*};
    }
    named!(PARSE_AT PARSE_BRACE PARSE_BRACKET PARSE_EQUALS PARSE_FUNC PARSE_PAREN PARSE_PROC PARSE_TRIPLE_QUOTE
        PARSE_YSH_EXPR_SUB PARSE_YSH_STRING PARSE_AT_ALL NO_PARSE_BACKSLASH NO_PARSE_BACKTICKS NO_PARSE_BARE_WORD
        NO_PARSE_DBRACKET NO_PARSE_DOLLAR NO_PARSE_DPAREN NO_PARSE_IGNORED NO_PARSE_OSH NO_PARSE_SH_ARITH
        NO_PARSE_WORD_JOIN STRICT_PARSE_EQUALS STRICT_PARSE_SLICE);

    let fragment = |kind, text: &str| parse_fragment(kind, text.as_bytes(), ParseOptions::OSH).root();
    assert!(fragment(Fragment::Arith, "1 + 2").arith().is_some() && fragment(Fragment::Expr, "[1]").expr().is_some());
    assert!(
        fragment(Fragment::HereDoc, "a $b").here_doc().is_some()
            && fragment(Fragment::Array, "(a b)").array().is_some()
    );
    assert_eq!(fragment(Fragment::Words, "a 'b c'").words().count(), 2);
    let reference = fragment(Fragment::Reference, "a[1]");
    assert!(reference.name().unwrap().text() == "a" && reference.subscript().is_some());

    let (mut reader, mut lines) = (CommandReader::new(10), TextLines::new("ll x\nif a\nthen b; fi\nrest\n"));
    let aliases = |name: &[u8]| (name == b"ll").then(|| b"ls -l".to_vec());
    let first = reader.next(&mut lines, ParseOptions::OSH, &aliases).unwrap();
    let range = first.root().commands().next().unwrap().range();
    assert_eq!((first.source().slice(range), &first.source().unaliased(range)[..]), (&b"ls -l x"[..], &b"ll x"[..]));
    reader.next(&mut lines, ParseOptions::OSH, &NoAliases).unwrap();
    assert_eq!((reader.line(), lines.rest()), (13, &b"rest\n"[..]));
    struct Own(Vec<bool>);
    impl LineSource for Own {
        fn read_line(&mut self, buffer: &mut Vec<u8>, continued: bool) {
            buffer.extend_from_slice([&b"a |\n"[..], b"b\n"].get(self.0.len()).copied().unwrap_or_default());
            self.0.push(continued);
        }
    }
    impl Aliases for Own {
        fn lookup(&self, _: &[u8]) -> Option<Vec<u8>> {
            None
        }
        fn is_empty(&self) -> bool {
            true
        }
    }
    let mut own = Own(Vec::new());
    assert!(reader.next(&mut own, ParseOptions::OSH, &Own(Vec::new())).is_some() && own.0 == [false, true]);
    assert!(reader.next(&mut own, ParseOptions::OSH, &NoAliases).is_none());
    Ok(())
}

const BASH: &str = r#"
a=(x [3]=y) b+=\z; a[1]=2
time -p ! a | b && (c) || { d; } >f 2>&1 &
if [[ ! ( -f a && b == @(c|d) ) || $w ]]; then :; elif x; then :; else :; fi
until x; do cat <<E; done
text $a
E
for ((i = 0; i < 3; i++)); do (( a[i] = (1 + $n) ? -x : 2 )); done
select s in a; do case $s in a) ;& *) ;; esac; done
f() { echo "${a[@]:-'x'}" $(b) `c` <(d) $((1)); }
coproc C { :; }
"#;

const YSH: &str = r#"
const xs: List[Int] = [1, 2.5, true, \n, (1, 2), {k: 'v'}, :| a b |, [x for x in (1 ..= 3) if x]]
setvar xs[0] += -a.b(1, n=2)[1:2] * 3 if a < 1 and b else (c)
= [&place, ^(echo), ^[1], ^"$x", $[1], @(ls)]
proc p (word, ...rest; typed; named=1; block) { echo @xs @[xs] }
func f(x) { return (x) }
for i, x in (xs) { p a (1) { echo } }
Package a { version = 1 }
var e = / %start <capture d+ as n: int> ('a' | [a-z \n]) Other ; i ; ERE /
"#;

/// Casts to every typed view, and calls each of its methods with the type of the result spelt out.
fn typed_tree() {
    use std::borrow::Cow;
    use ysh_syntax::ast::*;
    use ysh_syntax::{ParseOptions, SyntaxElement, SyntaxNode, SyntaxToken, TextRange, parse};

    let trees = [parse(BASH.as_bytes(), ParseOptions::OSH), parse(YSH.as_bytes(), ParseOptions::YSH)];
    assert_eq!((trees[0].diagnostics(), trees[1].diagnostics()), (&[][..], &[][..]));
    macro_rules! views {
        ($source:ident; $($view:ident { $($method:ident($($arg:ident)?) $(.$then:ident())?: $result:ty),* })*) => {$({
            let mut seen = false;
            for tree in &trees {
                let $source = tree.source();
                for view in tree.syntax().descendants_with_tokens().filter_map($view::cast) {
                    seen = true;
                    assert!(usize::from(view.range().end()) <= $source.bytes().len());
                    $(let _: $result = view.$method($($arg)?) $(.$then())?;)*
                }
            }
            assert!(seen, "no {} in the samples", stringify!($view));
        })*};
    }
    views! { source;
        Argument { element(): SyntaxElement, word_parts(): Vec<WordPart> }
        Arith { element(): SyntaxElement }
        ArrayItem { element(): SyntaxElement }
        CasePattern { element(): SyntaxElement }
        ClassItem { element(): SyntaxElement }
        Command { element(): SyntaxElement }
        Cond { element(): SyntaxElement }
        Condition { element(): SyntaxElement }
        Expr { element(): SyntaxElement }
        RangeEnd { element(): SyntaxElement }
        Regex { element(): SyntaxElement }
        WordPart { element(): SyntaxElement, constant(source): Option<Cow<'_, [u8]>> }
        AndOr { syntax(): &SyntaxNode, first(): Option<Command>, rest().collect(): Vec<(AndOrOp, TextRange, Command)> }
        Arg { syntax(): &SyntaxNode, value(): Option<Expr> }
        ArgList { syntax(): &SyntaxNode, is_lazy(): bool, args().collect(): Vec<(ArgKind, Arg)> }
        ArithAssign { syntax(): &SyntaxNode, target(): Option<Arith>, value(): Option<Arith>, op(): Option<ArithOp> }
        ArithBinary { syntax(): &SyntaxNode, first(): Option<Arith>, rest().collect(): Vec<(ArithOp, TextRange, Arith)> }
        ArithCommand { syntax(): &SyntaxNode, arith(): Option<ArithText> }
        ArithIndex { syntax(): &SyntaxNode, base(): Option<Arith>, subscript(): Option<Subscript> }
        ArithNumber { syntax(): &SyntaxToken, text(): &str }
        ArithParen { syntax(): &SyntaxNode, inner(): Option<Arith> }
        ArithSub { syntax(): &SyntaxNode, arith(): Option<ArithText> }
        ArithTernary { syntax(): &SyntaxNode, condition(): Option<Arith>, then(): Option<Arith>, otherwise(): Option<Arith> }
        ArithText { syntax(): &SyntaxNode, expr(): Option<Arith>, is_blank(): bool, word_parts(): Vec<WordPart>, has_expansions(): bool }
        ArithUnary { syntax(): &SyntaxNode, op(): Option<ArithUnaryOp>, op_range(): TextRange, operand(): Option<Arith>, is_postfix(): bool }
        ArithWord { syntax(): &SyntaxNode, parts(): Children<WordPart> }
        ArrayLiteral { syntax(): &SyntaxNode, items(): Children<ArrayItem> }
        Assignment { syntax(): &SyntaxNode, name(): Option<Name>, subscript(): Option<Subscript>, is_append(): bool, value(): Option<Word>, array(): Option<ArrayLiteral>, word_parts(): Vec<WordPart> }
        Atom { syntax(): &SyntaxToken, value(): Option<bool> }
        AttrExpr { syntax(): &SyntaxNode, base(): Option<Expr>, op(): Option<AttrOp>, op_range(): TextRange, name(): Option<Name> }
        Background { syntax(): &SyntaxNode, command(): Option<Command> }
        Backtick { syntax(): &SyntaxNode, body(): Option<CommandList>, code(source): Vec<u8> }
        BareDecl { syntax(): &SyntaxNode, name(): Option<Name>, value(): Option<Expr> }
        BinaryExpr { syntax(): &SyntaxNode, first(): Option<Expr>, rest().collect(): Vec<(BinaryOp, TextRange, Expr)> }
        Binding { syntax(): &SyntaxNode, name(): Option<Name>, ty(): Option<TypeExpr> }
        BlockExpr { syntax(): &SyntaxNode, body(): Option<CommandList> }
        BraceGroup { syntax(): &SyntaxNode, body(): Option<CommandList> }
        BracedVar { syntax(): &SyntaxNode, name(): Option<Name>, subscript(): Option<Subscript>, is_unparsed_here_doc(): bool, is_bad(): bool, prefix(): Option<VarPrefix>, parameter(): Option<Parameter>, op(): Option<VarOp> }
        CallExpr { syntax(): &SyntaxNode, callee(): Option<Expr>, args(): Option<ArgList> }
        Case { syntax(): &SyntaxNode, word(): Option<Word>, expr(): Option<ParenExpr>, arms(): Children<CaseArm> }
        CaseArm { syntax(): &SyntaxNode, patterns(): Children<CasePattern>, is_else(): bool, body(): Option<CommandList>, end(): Option<CaseEnd>, op_range(): TextRange }
        Char { syntax(): &SyntaxToken, value(): CharValue }
        ClassRange { syntax(): &SyntaxNode, start(): Option<RangeEnd>, end(): Option<RangeEnd> }
        CommandList { syntax(): &SyntaxNode, commands(): Children<Command> }
        CommandSplice { syntax(): &SyntaxNode, body(): Option<CommandList> }
        CommandSub { syntax(): &SyntaxNode, body(): Option<CommandList> }
        CompareExpr { syntax(): &SyntaxNode, first(): Option<Expr>, rest().collect(): Vec<(CompareOp, TextRange, Expr)> }
        Comprehension { syntax(): &SyntaxNode, item(): Option<Expr>, names(): Children<Name>, iterable(): Option<Expr>, condition(): Option<Expr> }
        CondBinary { syntax(): &SyntaxNode, left(): Option<Word>, op(): Option<CondOp>, op_range(): TextRange, right(): Option<Word> }
        CondCommand { syntax(): &SyntaxNode, cond(): Option<Cond> }
        CondLogical { syntax(): &SyntaxNode, op(): Option<AndOrOp>, op_range(): TextRange, operands(): Children<Cond> }
        CondNot { syntax(): &SyntaxNode, operand(): Option<Cond> }
        CondParen { syntax(): &SyntaxNode, inner(): Option<Cond> }
        CondUnary { syntax(): &SyntaxNode, operand(): Option<Word>, op(): Option<u8> }
        CondWord { syntax(): &SyntaxNode, word(): Option<Word> }
        Coproc { syntax(): &SyntaxNode, name(): Option<Word>, command(): Option<Command> }
        DictEntry { syntax(): &SyntaxNode, key(): Option<DictKey>, value(): Option<Expr> }
        DictExpr { syntax(): &SyntaxNode, entries(): Children<DictEntry> }
        DoubleQuoted { syntax(): &SyntaxNode, parts(): Children<WordPart>, tag(): Option<Name>, is_triple(): bool }
        Eggex { syntax(): &SyntaxNode, regex(): Option<Regex>, flags(): Children<EggexFlag>, preference(): Option<Name> }
        EggexFlag { syntax(): &SyntaxNode, is_negated(): bool, name(): Option<Name> }
        Else { syntax(): &SyntaxNode, body(): Option<CommandList> }
        Escaped { syntax(): &SyntaxToken, value(source): &[u8] }
        ExprCommand { syntax(): &SyntaxNode, prints(): bool, expr(): Option<Expr> }
        ExprSplice { syntax(): &SyntaxNode, expr(): Option<Expr> }
        ExprSub { syntax(): &SyntaxNode, expr(): Option<Expr> }
        ExtGlob { syntax(): &SyntaxNode, op(): Option<ExtGlobOp>, op_range(): TextRange, alternatives(): Children<Word> }
        Float { syntax(): &SyntaxToken, value(): f64 }
        For { syntax(): &SyntaxNode, names(): Children<Name>, body(): Option<CommandList>, iterable(): Iterable }
        ForArith { syntax(): &SyntaxNode, init(): Option<ArithText>, condition(): Option<ArithText>, update(): Option<ArithText>, body(): Option<CommandList> }
        Func { syntax(): &SyntaxNode, name(): Option<Name>, params(): Option<ParamList>, return_type(): Option<TypeExpr>, body(): Option<BraceGroup>, doc_comment(): Option<String> }
        Function { syntax(): &SyntaxNode, name(): Option<Word>, body(): Option<Command>, doc_comment(): Option<String> }
        HereDoc { syntax(): &SyntaxNode, parts(): Children<WordPart>, is_terminated(): bool }
        If { syntax(): &SyntaxNode, arms(): Children<IfArm>, else_arm(): Option<Else> }
        IfArm { syntax(): &SyntaxNode, condition(): Option<Condition>, body(): Option<CommandList> }
        IndexExpr { syntax(): &SyntaxNode, base(): Option<Expr>, index(): Option<Expr> }
        Int { syntax(): &SyntaxToken, value(): Option<i64>, digits(): (String, u32) }
        KeyedItem { syntax(): &SyntaxNode, subscript(): Option<Subscript>, is_append(): bool, value(): Option<Word>, word_parts(): Vec<WordPart> }
        ListExpr { syntax(): &SyntaxNode, items(): Children<Expr> }
        Literal { syntax(): &SyntaxToken, value(source): &[u8] }
        LogicalExpr { syntax(): &SyntaxNode, op(): Option<LogicalOp>, op_range(): TextRange, operands(): Children<Expr> }
        Mutation { syntax(): &SyntaxNode, is_global(): bool, op(): Option<AssignOp>, op_range(): TextRange, targets().collect(): Vec<Expr>, value(): Option<Expr> }
        Name { syntax(): &SyntaxToken, text(): &str }
        NameRef { syntax(): &SyntaxToken, text(): &str }
        Param { syntax(): &SyntaxNode, is_rest(): bool, name(): Option<Name>, ty(): Option<TypeExpr>, default(): Option<Expr> }
        ParamGroup { syntax(): &SyntaxNode, params(): Children<Param> }
        ParamList { syntax(): &SyntaxNode, groups(): Children<ParamGroup> }
        ParenExpr { syntax(): &SyntaxNode, inner(): Option<Expr> }
        Pipeline { syntax(): &SyntaxNode, commands(): Children<Command>, is_negated(): bool, stages().collect(): Vec<(Command, bool)> }
        PlaceExpr { syntax(): &SyntaxNode, name(): Option<NameRef> }
        Proc { syntax(): &SyntaxNode, name(): Option<Name>, params(): Option<ParamList>, body(): Option<BraceGroup>, doc_comment(): Option<String> }
        ProcessSub { syntax(): &SyntaxNode, is_output(): bool, body(): Option<CommandList> }
        QuotedExpr { syntax(): &SyntaxNode, expr(): Option<Expr> }
        RangeExpr { syntax(): &SyntaxNode, start(): Option<Expr>, is_closed(): bool, end(): Option<Expr> }
        Redirect { syntax(): &SyntaxNode, op(): Option<RedirectOp>, op_range(): TextRange, target(): Option<Word>, descriptor(): Option<Descriptor>, here_doc(source): Option<HereDoc>, is_multiline_string(): bool }
        Redirected { syntax(): &SyntaxNode, command(): Option<Command>, redirects(): Children<Redirect> }
        RegexAlt { syntax(): &SyntaxNode, alternatives(): Children<Regex> }
        RegexCapture { syntax(): &SyntaxNode, inner(): Option<Regex>, name(): Option<Name>, converter(): Option<NameRef> }
        RegexClass { syntax(): &SyntaxNode, is_negated(): bool, items(): Children<ClassItem> }
        RegexGroup { syntax(): &SyntaxNode, inner(): Option<Regex> }
        RegexNamed { syntax(): &SyntaxNode, is_negated(): bool, class(): Option<NamedClass>, op_range(): TextRange }
        RegexPrimitive { syntax(): &SyntaxToken, value(): Option<Primitive> }
        RegexRepeat { syntax(): &SyntaxNode, operand(): Option<Regex>, bounds(): (u32, Option<u32>) }
        RegexSeq { syntax(): &SyntaxNode, items(): Children<Regex> }
        RegexSplice { syntax(): &SyntaxNode, name(): Option<NameRef> }
        Return { syntax(): &SyntaxNode, value(): Option<Expr> }
        Root { syntax(): &SyntaxNode, list(): Option<CommandList>, arith(): Option<ArithText>, expr(): Option<Expr>, here_doc(): Option<HereDoc>, words(): Children<Word>, array(): Option<ArrayLiteral>, name(): Option<Name>, subscript(): Option<Subscript>, commands().collect(): Vec<Command> }
        Select { syntax(): &SyntaxNode, name(): Option<Name>, body(): Option<CommandList>, words(): Option<Children<Word>> }
        SimpleCommand { syntax(): &SyntaxNode, redirects(): Children<Redirect>, typed_args(): Option<ArgList>, block(): Option<BraceGroup>, assignments().collect(): Vec<Assignment>, name(): Option<Word>, arguments().collect(): Vec<Argument> }
        SimpleVar { syntax(): &SyntaxToken, name(): &str, parameter(): Parameter }
        SingleQuoted { syntax(): &SyntaxToken, style(): QuoteStyle, is_triple(): bool, value(source): Cow<'_, [u8]> }
        SliceExpr { syntax(): &SyntaxNode, base(): Option<Expr>, end(): Option<Expr>, start(): Option<Expr> }
        Splice { syntax(): &SyntaxToken, name(): &str }
        Subscript { syntax(): &SyntaxNode, index(): Option<ArithText>, all(): Option<AllElements> }
        Subshell { syntax(): &SyntaxNode, body(): Option<CommandList> }
        TemplateExpr { syntax(): &SyntaxNode, string(): Option<DoubleQuoted> }
        TernaryExpr { syntax(): &SyntaxNode, then(): Option<Expr>, condition(): Option<Expr>, otherwise(): Option<Expr> }
        Timed { syntax(): &SyntaxNode, command(): Option<Command>, is_posix(): bool }
        TupleExpr { syntax(): &SyntaxNode, items(): Children<Expr> }
        TypeExpr { syntax(): &SyntaxNode, name(): Option<Name>, params(): Children<TypeExpr> }
        UnaryExpr { syntax(): &SyntaxNode, op(): Option<UnaryOp>, op_range(): TextRange, operand(): Option<Expr> }
        VarDecl { syntax(): &SyntaxNode, is_const(): bool, bindings(): Children<Binding>, value(): Option<Expr> }
        While { syntax(): &SyntaxNode, is_until(): bool, condition(): Option<Condition>, body(): Option<CommandList> }
        Word { syntax(): &SyntaxNode, parts(): Children<WordPart>, literal(source): Option<Cow<'_, [u8]>>, constant(source): Option<Cow<'_, [u8]>> }
        WordList { syntax(): &SyntaxNode, words(): Children<Word> }
    }

    macro_rules! operators {
        ($op:ident: $($variant:ident),*) => {$(assert_eq!($op::from_text($op::$variant.text()), Some($op::$variant));)*};
    }
    macro_rules! variants {
        ($sum:ident: $($variant:ident($inner:ty)),*) => {$(let _: fn($inner) -> $sum = $sum::$variant;)*};
    }
    operators!(AllElements: At, Star);
    operators!(AndOrOp: And, Or);
    operators!(ArithOp: Comma, Or, And, BitOr, BitXor, BitAnd, Eq, Ne, Lt, Le, Gt, Ge, Shl, Shr, Add, Sub, Mul, Div, Rem, Pow);
    operators!(ArithUnaryOp: Plus, Minus, Not, BitNot, Increment, Decrement);
    operators!(AssignOp: Assign, Add, Sub, Mul, Div, FloorDiv, Rem, Pow, BitAnd, BitOr, BitXor, Shl, Shr);
    operators!(AttrOp: Dot, ThinArrow, FatArrow);
    operators!(BinaryOp: Add, Sub, Concat, Mul, Div, FloorDiv, Rem, Pow, BitAnd, BitOr, BitXor, Shl, Shr);
    operators!(CaseEnd: Break, FallThrough, Continue);
    operators!(CaseOp: UpperFirst, UpperAll, LowerFirst, LowerAll, ToggleFirst, ToggleAll);
    operators!(CompareOp: Eq, Ne, ApproxEq, Lt, Le, Gt, Ge, In, NotIn, Is, IsNot, Match, NotMatch, Glob, NotGlob);
    operators!(CondOp: Match, NotMatch, Regex, Before, After, Eq, Ne, Lt, Le, Gt, Ge, Newer, Older, SameFile);
    operators!(ExtGlobOp: ZeroOrOne, ZeroOrMore, OneOrMore, One, Not);
    operators!(LogicalOp: And, Or);
    operators!(NamedClass: Alnum, Alpha, Blank, Cntrl, Digit, Graph, Lower, Print, Punct, Space, Upper, Word, Xdigit);
    operators!(Primitive: Start, End, Dot, WordStart, WordEnd);
    operators!(RedirectOp: Read, Write, Append, Clobber, ReadWrite, DupRead, DupWrite, WriteBoth, AppendBoth, HereDoc, HereString);
    operators!(ReplaceOp: First, All, Prefix, Suffix);
    operators!(StripOp: ShortestPrefix, LongestPrefix, ShortestSuffix, LongestSuffix);
    operators!(TestOp: Default, Assign, Alternative, Error);
    operators!(UnaryOp: Plus, Minus, BitNot, Not);
    operators!(VarPrefix: Length, Indirect);
    variants!(Argument: Word(Word), Assignment(Assignment));
    variants!(Arith: Number(ArithNumber), Var(NameRef), Word(ArithWord), Index(ArithIndex), Paren(ArithParen), Unary(ArithUnary), Binary(ArithBinary), Assign(ArithAssign), Ternary(ArithTernary));
    variants!(ArrayItem: Word(Word), Keyed(KeyedItem));
    variants!(CasePattern: Word(Word), Expr(ParenExpr), Eggex(Eggex));
    variants!(ClassItem: Range(ClassRange), Char(Char), String(SingleQuoted), Named(RegexNamed), Splice(RegexSplice));
    variants!(Command: Simple(SimpleCommand), Redirected(Redirected), Pipeline(Pipeline), Timed(Timed), AndOr(AndOr), Background(Background), BraceGroup(BraceGroup), Subshell(Subshell), If(If), While(While), For(For), ForArith(ForArith), Select(Select), Case(Case), Cond(CondCommand), Arith(ArithCommand), Function(Function), Coproc(Coproc), VarDecl(VarDecl), BareDecl(BareDecl), Mutation(Mutation), Expr(ExprCommand), Return(Return), Proc(Proc), Func(Func));
    variants!(Cond: Word(CondWord), Unary(CondUnary), Binary(CondBinary), Not(CondNot), Logical(CondLogical), Paren(CondParen));
    variants!(Condition: Commands(CommandList), Expr(ParenExpr));
    variants!(Expr: Var(NameRef), Atom(Atom), Int(Int), Float(Float), Char(Char), SingleQuoted(SingleQuoted), DoubleQuoted(DoubleQuoted), SimpleVar(SimpleVar), BracedVar(BracedVar), CommandSub(CommandSub), CommandSplice(CommandSplice), ExprSub(ExprSub), ExprSplice(ExprSplice), Paren(ParenExpr), Tuple(TupleExpr), List(ListExpr), Comprehension(Comprehension), Dict(DictExpr), Words(WordList), Unary(UnaryExpr), Binary(BinaryExpr), Logical(LogicalExpr), Compare(CompareExpr), Range(RangeExpr), Ternary(TernaryExpr), Call(CallExpr), Index(IndexExpr), Slice(SliceExpr), Attr(AttrExpr), Place(PlaceExpr), Block(BlockExpr), Quoted(QuotedExpr), Template(TemplateExpr), Eggex(Eggex));
    variants!(RangeEnd: Char(Char), String(SingleQuoted));
    variants!(Regex: Alt(RegexAlt), Seq(RegexSeq), Repeat(RegexRepeat), Group(RegexGroup), Capture(RegexCapture), Class(RegexClass), Named(RegexNamed), Primitive(RegexPrimitive), String(SingleQuoted), Char(Char), Splice(RegexSplice));
    variants!(WordPart: Literal(Literal), Escaped(Escaped), SingleQuoted(SingleQuoted), DoubleQuoted(DoubleQuoted), SimpleVar(SimpleVar), BracedVar(BracedVar), CommandSub(CommandSub), Backtick(Backtick), ProcessSub(ProcessSub), ArithSub(ArithSub), ExprSub(ExprSub), Splice(Splice), ExprSplice(ExprSplice), CommandSplice(CommandSplice), ExtGlob(ExtGlob));
    variants!(Parameter: Named(String), Positional(usize), Special(u8));
    variants!(Descriptor: Number(i32), Variable(String));
    variants!(DictKey: Name(String), Expr(Expr));
    variants!(Iterable: Words(Children<Word>), Expr(ParenExpr));
    variants!(VarOp: Transform(u8), Names(AllElements), Printf(String), Format(Name));
    let _ = (ArgKind::Positional, ArgKind::Spread, ArgKind::Named, ArgKind::NamedSpread, ArgKind::Block);
    let _ = (QuoteStyle::Plain, QuoteStyle::Dollar, QuoteStyle::Raw, QuoteStyle::Unicode, QuoteStyle::Bytes);
    let _ = (Iterable::Arguments, VarOp::Strip, VarOp::Case);
    assert_eq!(AssignOp::Add.binary(), Some(BinaryOp::Add));
    let mut out = Vec::new();
    CharValue::Char('é').append_to(&mut out);
    CharValue::Byte(0xff).append_to(&mut out);
    assert_eq!(out, b"\xc3\xa9\xff");

    let tree = parse(b"echo ${a:-x} ${a/b/c} ${a:1} 2>>log", ParseOptions::OSH);
    let ops: Vec<_> = tree.syntax().descendants().filter_map(BracedVar::cast).filter_map(|var| var.op()).collect();
    assert!(matches!(
        ops[..],
        [
            VarOp::Test { op: TestOp::Default, colon: true, word: _ },
            VarOp::Replace { op: ReplaceOp::First, pattern: _, replacement: Some(_) },
            VarOp::Slice { offset: _, length: None }
        ]
    ));
    let redirect = tree.syntax().descendants().find_map(Redirect::cast).unwrap();
    assert!(matches!((redirect.descriptor(), redirect.op()), (Some(Descriptor::Number(2)), Some(RedirectOp::Append))));
}

fn linting() -> Outcome {
    use std::path::Path;
    use ysh_syntax::lint::*;
    use ysh_syntax::{ParseOptions, TextSize};

    let script = b"wc -l $1\n";
    let findings: Vec<Finding> = lint(script, ParseOptions::OSH);
    let Finding { rule, severity, range, message, help: _, fix, .. } = &findings[0];
    assert_eq!((*rule, *severity, severity.name()), (Rule::UnquotedExpansion, Severity::Warning, "warning"));
    assert!(range.start() == TextSize::new(6) && !message.is_empty() && Severity::Warning < Severity::Error);
    let Fix { title, edits, is_safe, .. } = fix.as_ref().unwrap();
    let Edit { range: _, text, .. } = &edits[0];
    assert!(*is_safe && !title.is_empty() && text.contains('"'));
    assert_eq!(apply_fixes(script, &findings).unwrap(), b"wc -l \"$1\"\n");
    assert!(Rule::ALL.len() >= 53 && rule.shellcheck_numbers().contains(&2086));
    for &rule in Rule::ALL {
        assert_eq!((Rule::from_code(rule.code()), rule.to_string()), (Some(rule), rule.code().into()));
        assert!(!rule.summary().is_empty() && !rule.explanation().is_empty());
    }
    {
        use Rule::*;
        let known = [
            Syntax,
            UndefinedVariable,
            UnusedVariable,
            ConstAssignment,
            UnreachableCode,
            CallBeforeDefinition,
            MisplacedCommand,
            UnknownOption,
            MissingFile,
            DivisionByZero,
            UnmatchablePattern,
            BadAssignment,
            BadStatus,
            MalformedTest,
            ConstantTest,
            WrongComparison,
            PrintfArguments,
            RedirectOrder,
            ClobberedInput,
            SudoRedirect,
            IgnoredPipe,
            StolenInput,
            QuotedTilde,
            UnquotedPattern,
            DangerousRm,
            SubshellAssignment,
            EarlyTrapExpansion,
            Deprecated,
            UnknownCode,
            UnknownMethod,
            WrongArrow,
            Arity,
            UnknownCapture,
            TypeMismatch,
            FloatEquality,
            WrongSigil,
            WrongCall,
            DuplicateKey,
            DiscardedResult,
            UnknownImport,
            ProcInCondition,
            OshBuiltin,
            UnquotedExpansion,
            UncheckedCd,
            MaskedStatus,
            ReadBackslash,
            QuotedRegex,
            FragileLoop,
            ArrayAsString,
            BadNumber,
            UnbracedParameter,
            NotPosix,
            CarriageReturn,
        ];
        assert!(known.iter().all(|rule| Rule::ALL.contains(rule)));
    }
    assert_eq!(Rule::nearest("unchecked-dc"), Some(Rule::UncheckedCd));
    assert_eq!(dialect_of(Some(Path::new("a.ysh")), b""), Some(ParseOptions::YSH));
    assert_eq!(dialect_of(None, b"#!/bin/bash\n"), Some(ParseOptions::OSH));

    struct Library;
    impl Files for Library {
        fn read(&self, path: &Path) -> Option<Vec<u8>> {
            path.ends_with("util.ysh")
                .then(|| b"const __provide__ = :| hi |\nproc hi (...words) { echo @words }\n".to_vec())
        }
    }
    let text = "use util.ysh --pick hi\nconst name = 'x'\nfunc twice(n) {\n  ### Doubles\n  return (n * 2)\n}\nhi $[twice(1)] $[name.upper()]\n";
    let at = |part: &str| TextSize::new(text.rfind(part).unwrap() as u32);
    let analysis = Analysis::with_files(text.as_bytes(), ParseOptions::YSH, Path::new("/app/main.ysh"), &Library);
    assert!(analysis.findings().is_empty() && analysis.parse().diagnostics().is_empty());
    let func: &Symbol = analysis.symbol_at(at("twice")).unwrap();
    assert_eq!((func.name(), func.kind(), func.doc(), func.file()), ("twice", SymbolKind::Func, Some("Doubles"), None));
    assert_eq!((func.signature(), func.occurrences().len()), (Some("func twice(n)"), 2));
    assert!(func.is_global() && func.extent().contains(at("return")));
    assert!(analysis.visible_at(at("n * 2")).iter().any(|symbol| symbol.kind() == SymbolKind::Parameter));
    let ty: Type = analysis.type_before(at(".upper")).unwrap();
    assert_eq!((ty.name(), ty.to_string()), ("Str", "Str".into()));
    let module = analysis.symbols().iter().find(|symbol| symbol.kind() == SymbolKind::Module).unwrap();
    assert_eq!(module.ty().unwrap().members().collect::<Vec<_>>(), ["hi"]);
    let analysis = Analysis::new(b"var a; const b = 1; proc c { : }; d() { : }", ParseOptions::YSH);
    for kind in [SymbolKind::Variable, SymbolKind::Constant, SymbolKind::Proc, SymbolKind::Function] {
        assert!(analysis.symbols().iter().any(|symbol| symbol.kind() == kind));
    }
    Ok(())
}

// ysh-runtime

fn interpreter() -> Outcome {
    use ysh_runtime::host::{MemoryHost, PureHost};
    use ysh_runtime::value::{ErrorKind, Value, ValueError};
    use ysh_runtime::{Budget, Call, Caller, Diagnostic, Dialect, Excerpt, Interpreter, Severity};

    is_error::<Diagnostic>();
    let host = MemoryHost::new();
    let mut shell = Interpreter::new(Dialect::Ysh, host.clone());
    shell.set("cores", 4)?;
    shell.add_func("price", |call: &Call<'_>| match call.positional() {
        [Value::Str(item)] if item == "tea" => Ok(call.named("offer").cloned().unwrap_or(250.into())),
        _ => Err(ValueError::new(ErrorKind::Lookup, "no such item")),
    });
    shell.add_builtin("shout", |call, out| {
        call.words().iter().for_each(|word| out.extend(word.to_ascii_uppercase()));
        Ok(call.positional().len() as i32)
    });
    let code = "var xs = [cores, price('tea'), price('tea', offer=1)]; const K = 1; shout a b > /out; echo @xs";
    assert_eq!(shell.run("a.ysh", code)?, 0);
    assert_eq!((host.take_stdout(), host.read_file("/out")?), (b"4 250 1\n".to_vec(), b"AB".to_vec()));
    shell.get("xs").unwrap().as_list().unwrap().push(Value::Null);
    assert_eq!(shell.evaluate("len(xs)")?.as_int(), Some(4));
    assert!(shell.get("missing").is_none() && shell.set("K", 2).is_err());
    assert_eq!(shell.run("b.ysh", "try { call price('x') }; exit 7")?, 7);
    assert!(shell.evaluate("_error.message")?.as_str().unwrap().to_string().contains("no such item"));

    shell.run("lib.ysh", "func double(n) { return (n * 2) }\nproc fail { error oops (code=9) }")?;
    let double = shell.get("double").unwrap();
    assert_eq!(shell.call(&double, &[21.into()])?.as_int(), Some(42));
    assert!(shell.call(&double, &[]).is_err());
    let error: Box<Diagnostic> = shell.run("main.ysh", "\n  fail").unwrap_err();
    assert!(error.to_string().contains("oops"));
    let Diagnostic { severity, message, hint: _, place, calls, status, .. } = *error;
    assert!(severity == Severity::Fatal && message.contains("oops") && status == 9);
    assert_ne!(Severity::Warning, Severity::Failure);
    let place = place.unwrap();
    let Excerpt { name, is_file: _, line, text, range, .. } = &place;
    assert!(name == b"lib.ysh" && *line == 2 && text[range.clone()].starts_with(b"error") && place.column() == 13);
    let Caller { callee, place, times, left_out, .. } = &calls[0];
    assert_eq!((&callee[..], place.line, place.column(), *times, *left_out), ("fail", 2, 3, 1, 0));
    assert_eq!(shell.run("syntax.ysh", "if (").unwrap_err().status, 2);

    let config = shell.evaluate_config("app.ysh", "const ports = [cores]; var hidden_ = 1")?;
    assert_eq!(show(&config.into()), r#"{"ports":[4]}"#);
    assert!(shell.get("ports").is_none());

    assert_eq!(Budget::new(), Budget::default());
    shell.set_budget(Budget::new().steps(1000));
    assert!(shell.run("loop.ysh", "try { while (true) { : } }").is_err());
    shell.set_budget(Budget::new().steps(1_000_000).memory(1 << 20));
    assert!(
        shell
            .run("grow.ysh", "var s = 'x'; while (true) { setvar s = s ++ s }")
            .unwrap_err()
            .message
            .contains("memory")
    );
    assert_eq!(shell.evaluate("1 + 1")?.as_int(), Some(2));

    let mut bash = Interpreter::new(Dialect::Osh, host.clone());
    assert_eq!(bash.run("a.sh", r#"a=(x "y z"); declare -A m=([k]=v); echo "${#a[@]}"; false"#)?, 1);
    assert_eq!(host.take_stdout(), b"2\n");
    assert!(matches!((bash.get("a"), bash.get("m")), (Some(Value::BashArray(_)), Some(Value::BashAssoc(_)))));

    let mut pure = Interpreter::new(Dialect::Ysh, PureHost);
    pure.run("pure.ysh", "use $LIB_YSH/math.ysh --pick max")?;
    assert_eq!(pure.evaluate("max(1, 2)")?.as_int(), Some(2));
    assert!(pure.run("pure.ysh", "echo hi").is_err());
    Ok(())
}

fn memory_host() -> Outcome {
    use std::io::SeekFrom;
    use ysh_runtime::host::*;
    use ysh_runtime::{Dialect, Interpreter};

    is_error::<Error>();
    let mut host = MemoryHost::default();
    host.create_dir("/home/app/empty")?;
    host.write_file("/home/app/a.json", "[1]")?;
    host.set_env("WHO", "Ann");
    host.feed_stdin("line\n")?;
    let mut shell = Interpreter::new(Dialect::Ysh, host.clone());
    shell.run(
        "a.ysh",
        "cd /home/app; json read (&xs) < a.json; read --raw-line; echo $[ENV.WHO] $_reply @xs *; echo e >&2",
    )?;
    assert_eq!((host.take_stdout(), host.take_stderr()), (b"Ann line 1 a.json empty\n".to_vec(), b"e\n".to_vec()));
    assert!(shell.run("b.ysh", "ls").is_err());
    assert_eq!(host.read_file("/none").unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(MemoryHost::with_space(4096).write_file("/big", [0; 8192]).unwrap_err().kind(), ErrorKind::NoSpace);

    let fd: Fd = host.open(b"/home/app/b", OpenMode::ReadWrite)?;
    let mut buffer = [0; 4];
    assert_eq!((host.write(fd, b"abc")?, host.seek(fd, SeekFrom::Start(1))?, host.read(fd, &mut buffer)?), (3, 1, 2));
    let info: FileInfo = host.fstat(fd)?;
    assert!(info.is_file() && !info.is_dir() && info.is_same_file(&host.stat(b"/home/app/b")?));
    let FileInfo { kind, size, mode: _, user: _, group: _, device: _, inode: _, modified: _, accessed: _, .. } = info;
    assert_eq!((kind, size), (FileKind::Regular, 3));
    host.close(fd)?;
    assert_eq!(host.open(b"/home/app/b", OpenMode::CreateNew).unwrap_err().kind(), ErrorKind::AlreadyExists);
    host.access(b"/home/app/b", Access::Read)?;
    host.unlink(b"/home/app/b")?;
    assert!(host.read_dir(b"/home/app")?.contains(&DirEntry::new(b"empty".to_vec(), Some(FileKind::Directory))));
    assert_eq!((host.cwd()?, host.now()?.seconds), (b"/home/app".to_vec(), 0));

    assert_eq!([STDIN, STDOUT, STDERR], [0, 1, 2]);
    assert_eq!([SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM], [1, 2, 3, 13, 15]);
    assert_eq!(Error::new(ErrorKind::Other, "why").to_string(), "why");
    use ErrorKind::*;
    for kind in [
        NotPermitted,
        NotFound,
        PermissionDenied,
        AlreadyExists,
        IsDirectory,
        NotDirectory,
        BadDescriptor,
        TooManyDescriptors,
        Interrupted,
        WouldBlock,
        BrokenPipe,
        NotSeekable,
        NoSpace,
        NotExecutable,
        NoChild,
        NoProcess,
        InvalidArgument,
        Other,
    ] {
        assert_eq!(Error::from(kind).kind(), kind);
    }
    let _ = (
        OpenMode::Read,
        OpenMode::Write,
        OpenMode::Append,
        Access::Write,
        Access::Execute,
        Ready::ToRead,
        Ready::ToWrite,
    );
    let _ = [FileKind::Symlink, FileKind::Fifo, FileKind::Socket, FileKind::CharDevice, FileKind::BlockDevice];
    let _ = [Disposition::Default, Disposition::Ignore, Disposition::Shield, Disposition::Catch];
    let _ = [ChildEvent::Killed { signal: SIGINT, core_dumped: false }, ChildEvent::Stopped(19), ChildEvent::Continued];
    let _ = (
        Fork::Parent(1),
        Fork::Child,
        Wait::Poll,
        Wait::Block,
        Wait::UntilSignal,
        Group { leader: None, terminal: None },
    );
    use Resource::*;
    let _ = [
        AddressSpace,
        CoreSize,
        CpuTime,
        DataSize,
        FileLocks,
        FileSize,
        LockedMemory,
        MessageQueues,
        Nice,
        OpenFiles,
        PendingSignals,
        PipeSize,
        Processes,
        RealTimePriority,
        RealTimeSlice,
        ResidentSet,
        StackSize,
    ];
    let CpuTimes { user: _, system: _, children_user: _, children_system: _ } = CpuTimes::default();
    let Identity { user: _, effective_user: _, group: _, effective_group: _, .. } = Identity::default();
    let TerminalMode { silent: _, by_key: _, .. } = TerminalMode::default();
    let Program { path: _, arguments: _, environment: _, descriptors: _, group: _, .. } = Program::default();
    Ok(())
}

/// Implements every method of `Host`: most go to a `MemoryHost`, and `/bin/tool` is a pretended program.
fn own_host() -> Outcome {
    use std::io::SeekFrom;
    use std::sync::atomic::AtomicBool;
    use std::time::Duration;
    use ysh_runtime::host::*;
    use ysh_runtime::{Diagnostic, Dialect, Interpreter};

    struct Own {
        inner: MemoryHost,
        log: Rc<RefCell<Vec<Vec<u8>>>>,
        child: Option<Pid>,
    }
    macro_rules! forward {
        ($($name:ident($($arg:ident: $ty:ty),*) -> $result:ty;)*) => {$(
            fn $name(&mut self, $($arg: $ty),*) -> $result { self.inner.$name($($arg),*) }
        )*};
    }
    impl Host for Own {
        fn report(&mut self, diagnostic: &Diagnostic) {
            self.log.borrow_mut().push(diagnostic.message.clone().into())
        }
        fn now(&mut self) -> Result<Timestamp> {
            Ok(Timestamp { seconds: 86400, nanoseconds: 0 })
        }
        fn limit(&mut self, _: Resource) -> Result<Limit> {
            Ok(Limit { soft: Some(64), hard: None })
        }
        fn user(&mut self, _: Option<&[u8]>) -> Result<User> {
            let mut user = User::default();
            (user.name, user.home, user.shell) = (b"ann".into(), b"/home/ann".into(), b"/bin/sh".into());
            Ok(user)
        }
        fn access(&mut self, path: &[u8], access: Access) -> Result<()> {
            if path == b"/bin/tool" { Ok(()) } else { self.inner.access(path, access) }
        }
        fn spawn(&mut self, program: &Program<'_>) -> Result<Pid> {
            self.log.borrow_mut().push(program.arguments.to_vec());
            Ok(*self.child.insert(42))
        }
        fn wait(&mut self, _: Wait, _: bool) -> Result<Option<(Pid, ChildEvent)>> {
            Ok(Some((self.child.take().ok_or(ErrorKind::NoChild)?, ChildEvent::Exited(3))))
        }
        fn pending_flag(&self) -> &'static AtomicBool {
            self.inner.pending_flag()
        }
        fn exit(&mut self, _: u8) -> ! {
            unreachable!("this host never forks")
        }
        forward! {
            open(path: &[u8], mode: OpenMode) -> Result<Fd>;
            open_anonymous() -> Result<Fd>;
            pipe() -> Result<(Fd, Fd)>;
            read(fd: Fd, buffer: &mut [u8]) -> Result<usize>;
            peek(fd: Fd, buffer: &mut [u8]) -> Result<usize>;
            write(fd: Fd, bytes: &[u8]) -> Result<usize>;
            seek(fd: Fd, to: SeekFrom) -> Result<u64>;
            dup(fd: Fd, lowest: Fd) -> Result<Fd>;
            dup2(from: Fd, to: Fd) -> Result<()>;
            close(fd: Fd) -> Result<()>;
            is_inherited(fd: Fd) -> Result<bool>;
            set_inherited(fd: Fd, inherited: bool) -> Result<()>;
            poll(fd: Fd, ready: Ready, timeout: Option<Duration>) -> Result<bool>;
            fstat(fd: Fd) -> Result<FileInfo>;
            isatty(fd: Fd) -> bool;
            terminal_name(fd: Fd) -> Result<Vec<u8>>;
            terminal_size(fd: Fd) -> Result<(u16, u16)>;
            edit_line(prompt: &[u8], text: &[u8], has_vi_keys: bool) -> Result<Option<Vec<u8>>>;
            push_terminal_mode(fd: Fd, mode: TerminalMode) -> Result<()>;
            pop_terminal_mode(restore: bool) -> Result<()>;
            foreground_group(fd: Fd) -> Result<Pid>;
            set_foreground_group(fd: Fd, group: Pid) -> Result<()>;
            stat(path: &[u8]) -> Result<FileInfo>;
            lstat(path: &[u8]) -> Result<FileInfo>;
            read_dir(path: &[u8]) -> Result<Vec<DirEntry>>;
            realpath(path: &[u8]) -> Result<Vec<u8>>;
            unlink(path: &[u8]) -> Result<()>;
            chdir(path: &[u8]) -> Result<()>;
            cwd() -> Result<Vec<u8>>;
            umask(mask: u32) -> Result<u32>;
            fork(group: Option<Group>) -> Result<Fork>;
            exec(program: &Program<'_>) -> Error;
            kill(pid: Pid, signal: Signal) -> Result<()>;
            pid() -> Result<Pid>;
            parent_pid() -> Result<Pid>;
            process_group() -> Result<Pid>;
            set_process_group(group: Pid) -> Result<()>;
            set_limit(resource: Resource, limit: Limit) -> Result<()>;
            cpu_times() -> Result<CpuTimes>;
            shell_path() -> Result<Vec<u8>>;
            signals() -> Vec<(Signal, String)>;
            describe_signal(signal: Signal) -> String;
            set_disposition(signal: Signal, disposition: Disposition) -> Result<()>;
            ignored_on_entry(signal: Signal) -> bool;
            take_signal() -> Option<Signal>;
            monotonic() -> Result<Duration>;
            sleep(duration: Duration) -> Result<()>;
            time_zone(name: Option<&[u8]>) -> Result<Vec<u8>>;
            environment(visit: &mut dyn FnMut(&[u8], &[u8])) -> ();
            identity() -> Result<Identity>;
            groups() -> Result<Vec<u32>>;
            host_name() -> Result<Vec<u8>>;
            random_seed() -> Result<u64>;
        }
    }

    let (inner, log) = (MemoryHost::new(), Rc::new(RefCell::new(Vec::new())));
    inner.write_file("/bin/tool", "")?;
    let mut shell = Interpreter::new(Dialect::Osh, Own { inner: inner.clone(), log: log.clone(), child: None });
    shell.run("own.sh", "/bin/tool a b; echo $? ~ann $EPOCHSECONDS; ulimit -n; cd /none")?;
    assert_eq!(inner.take_stdout(), b"3 /home/ann 86400\n64\n");
    assert!(log.borrow().len() == 2 && log.borrow()[0] == b"/bin/tool\0a\0b\0" && inner.take_stderr().is_empty());

    // No method is required.
    struct Empty;
    impl Host for Empty {}
    assert_eq!(Interpreter::new(Dialect::Ysh, Empty).evaluate("6 * 7")?.as_int(), Some(42));
    Ok(())
}

fn catalogue() {
    use ysh_runtime::catalogue::{Entry, Kind, entries};

    let len: Entry = entries().find(|entry| entry.kind() == Kind::Func && entry.name() == "len").unwrap();
    assert!(len.signature().starts_with("len(") && !len.help().is_empty() && len.example().contains("len("));
    for kind in [Kind::Builtin, Kind::Func, Kind::Method, Kind::Option, Kind::Keyword, Kind::Variable] {
        assert!(entries().any(|entry| entry.kind() == kind));
    }
}

#[test]
fn the_program_still_works() {
    main().unwrap();
}
