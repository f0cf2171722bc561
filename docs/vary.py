#!/usr/bin/env python3
"""Change a formula from `twicesat gen --output cnf` into one of those in performance.md.

usage: docs/vary.py CHANGE AMOUNT < formula.cnf > changed.cnf

  third SHARE      that share of the variables stand in one more clause, three to a clause
  hub N            one new variable stands in N of the clauses
  chains N         each variable reaches its second clause through N clauses of two literals
  chances P        each variable is true with chance P, or if P is 0 a random one from 0.001 to 0.999
  random DENSITY   the clauses give way to that many random ones of three literals for each variable
"""
import random
import sys

rng = random.Random(1)


class Formula:
    def __init__(self, lines):
        self.variables = int(next(lines).split()[2])
        self.clauses = [[int(word) for word in line.split()[:-1]] for line in lines]
        self.weights = []

    def new_variable(self):
        self.variables += 1
        return self.variables

    def some_variables(self, count):
        return rng.sample(range(1, self.variables + 1), count)

    def write(self):
        print("p cnf", self.variables, len(self.clauses))
        for literal, weight in self.weights:
            print(f"c p weight {literal} {weight:.3f} 0")
        for clause in self.clauses:
            print(*clause, 0)


def signed(variables):
    return [rng.choice((v, -v)) for v in variables]


def third(f, share):
    chosen = f.some_variables(3 * round(share * f.variables / 3))
    f.clauses += [signed(chosen[i : i + 3]) for i in range(0, len(chosen), 3)]


def hub(f, count):
    variable = f.new_variable()
    for clause in rng.sample(f.clauses, int(count)):
        clause += signed([variable])


def chains(f, length):
    seen = set()
    for clause in list(f.clauses):
        for i, literal in enumerate(clause):
            if abs(literal) not in seen:
                seen.add(abs(literal))
                continue
            for _ in range(int(length)):
                onward = f.new_variable()
                f.clauses.append([literal, -onward])
                literal = onward
            clause[i] = literal


def chances(f, chance):
    for v in range(1, f.variables + 1):
        p = chance or rng.randint(1, 999) / 1000
        f.weights += [(v, p), (-v, 1 - p)]


def at_random(f, density):
    f.clauses = [signed(f.some_variables(3)) for _ in range(round(density * f.variables))]


CHANGES = {"third": third, "hub": hub, "chains": chains, "chances": chances, "random": at_random}


def main():
    if len(sys.argv) != 3 or sys.argv[1] not in CHANGES:
        sys.exit(__doc__)
    formula = Formula(iter(sys.stdin))
    CHANGES[sys.argv[1]](formula, float(sys.argv[2]))
    formula.write()


if __name__ == "__main__":
    main()
