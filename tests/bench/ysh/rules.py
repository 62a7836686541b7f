def main() -> None:
    rule = compile("price * count - 5 if count > 2 else price", "rule", "eval")
    names: dict[str, object] = {}
    total = 0
    for price in range(300_000):
        total += eval(rule, names, {"price": price, "count": price % 5})
    print(total)


main()
