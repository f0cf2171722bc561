// Package twicesat is the root of a library that counts and samples the solutions of
// Twice-SAT formulas: CNF in which each variable occurs at most twice. It exports nothing.
//
// Read a file with package input, or build a problem with cnf or graph. Then ask count for
// the number of solutions, sinkpop for random ones, or marginal for each variable's chance.
// Package reduce prepares a problem once for many questions, and report writes the answers.
package twicesat
