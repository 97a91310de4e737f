"""Standard systems, as equations in x1, x2, … that both we and Singular read."""


def katsura(n: int) -> list[str]:
    def u(k: int) -> str:
        return f"x{abs(k) + 1}" if abs(k) <= n else "0"

    sums = [" + ".join(f"{u(k)}*{u(m - k)}" for k in range(-n, n + 1)) + f" - {u(m)}" for m in range(n)]
    return [" + ".join(u(k) for k in range(-n, n + 1)) + " - 1", *sums]


def cyclic(n: int) -> list[str]:
    def product(start: int, length: int) -> str:
        return "*".join(f"x{(start + k) % n + 1}" for k in range(length))

    return [" + ".join(product(k, length) for k in range(n)) for length in range(1, n)] + [product(0, n) + " - 1"]


def economics(n: int) -> list[str]:
    sums = [" + ".join([f"x{k}"] + [f"x{i}*x{i + k}" for i in range(1, n - k)]) for k in range(1, n)]
    return [f"({s})*x{n} - {k + 1}" for k, s in enumerate(sums)] + [" + ".join(f"x{k}" for k in range(1, n)) + " + 1"]
