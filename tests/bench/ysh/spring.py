def main() -> None:
    step, place, speed, energy, turns = 0.001, 1.0, 0.0, 0.0, 0
    while turns < 2_000_000:
        speed -= place * step
        place += speed * step
        energy += (place * place + speed * speed) / 2
        turns += 1
    print(int(energy))


main()
