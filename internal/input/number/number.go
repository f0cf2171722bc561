// Package number reads and writes weights and chances, exactly.
package number

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/text"
)

// Is reports whether field is a number, with a decimal point or comma.
func Is(field []byte) bool {
	_, ok := Float(field)
	return ok
}

// Float returns the float64 nearest to a number with a decimal point or comma, or to a percentage.
func Float(field []byte) (x float64, ok bool) {
	if len(field) == 1 {
		return float64(field[0] - '0'), field[0]-'0' <= 9
	}
	digits, isPercentage := cutPercent(strings.Replace(string(field), ",", ".", 1))
	x, err := strconv.ParseFloat(digits, 64)
	if isPercentage {
		x /= 100
	}
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}

func cutPercent(s string) (digits string, found bool) {
	if digits, found := strings.CutSuffix(s, "%"); found {
		return strings.TrimSpace(digits), true
	}
	return s, false
}

// Respell turns a chance as people write it, such as 0,9 or 90%, into what Parse reads.
func Respell(chance string) []byte {
	digits, isPercentage := cutPercent(strings.Replace(strings.TrimSpace(chance), ",", ".", 1))
	if isPercentage {
		digits += "/100"
	}
	return []byte(digits)
}

// IsZero reports whether a number is exactly 0.
func IsZero(number []byte) bool {
	digits := bytes.TrimLeft(number, "+-0.,% ")
	return len(digits) == 0 || strings.IndexByte("eEdD", digits[0]) >= 0
}

// A whole number may be far longer than a decimal, since a preprocessor writes products of many
// weights. But putting a ratio in lowest terms takes quadratic time: a second at this length.
const ratioDigits = 250_000 // on the shorter side

// Parse reads a decimal such as 0.3 or 3e-1, or a ratio of two. Alone, big.Rat would also
// take hexadecimal, read 010/3 as octal, and spend minutes on 1e999999.
func Parse(field []byte) (*big.Rat, error) {
	if w := shortDecimal(field); w != nil {
		return w, nil
	}
	s := string(field)
	top, bottom, isRatio := strings.Cut(s, "/")
	if min(len(top), len(bottom)) > ratioDigits {
		return nil, fault.Limitf("both sides of the ratio %s are past the limit of %d digits", text.Quote(s), ratioDigits)
	}
	w, err := parseDecimal(top, s)
	if err != nil || !isRatio {
		return w, err
	}
	divisor, err := parseDecimal(bottom, s)
	if err != nil {
		return nil, err
	}
	if divisor.Sign() == 0 {
		return nil, fmt.Errorf("the weight %s divides by zero", text.Quote(s))
	}
	return w.Quo(w, divisor), nil
}

// shortDecimal reads the common weight, such as 0.25 or 1/4, in machine words. It returns
// nil for any other.
func shortDecimal(field []byte) *big.Rat {
	const longest = 19 // digits that fit in a uint64
	if len(field) > longest {
		return nil
	}
	whole, fraction, _ := bytes.Cut(field, []byte("."))
	top, isDecimal := appendDigits(0, whole)
	if isDecimal {
		top, isDecimal = appendDigits(top, fraction)
	}
	if isDecimal && len(whole)+len(fraction) > 0 {
		bottom := uint64(1)
		for range fraction {
			bottom *= 10
		}
		return lowestTerms(top, bottom)
	}
	above, below, _ := bytes.Cut(field, []byte("/"))
	top, hasTop := appendDigits(0, above)
	bottom, hasBottom := appendDigits(0, below)
	if hasTop && hasBottom && len(above) > 0 && bottom > 0 {
		return lowestTerms(top, bottom)
	}
	return nil
}

func appendDigits(n uint64, digits []byte) (uint64, bool) {
	for _, c := range digits {
		if c-'0' > 9 {
			return 0, false
		}
		n = 10*n + uint64(c-'0')
	}
	return n, true
}

// A smallRat is a big.Rat with its digits beside it, so that it takes one allocation.
type smallRat struct {
	rat         big.Rat
	top, bottom [64 / bits.UintSize]big.Word
}

func lowestTerms(top, bottom uint64) *big.Rat {
	divisor := gcd(top, bottom)
	return ratio(top/divisor, bottom/divisor)
}

// ratio returns top/bottom, which is in lowest terms.
func ratio(top, bottom uint64) *big.Rat {
	small := new(smallRat)
	w := small.rat.SetInt64(0) // from now on Denom is a reference
	w.Num().SetBits(small.top[:0]).SetUint64(top)
	w.Denom().SetBits(small.bottom[:0]).SetUint64(bottom)
	return w
}

var decimal = text.Pattern(`^[+-]?(\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?$`)

func parseDecimal(part, whole string) (*big.Rat, error) {
	match := decimal().FindStringSubmatch(part)
	if match == nil {
		return nil, fmt.Errorf("expected a weight such as 0.3, 3e-1 or 3/10, found %s", text.Quote(whole))
	}
	if !strings.ContainsAny(part, ".eE") {
		return new(big.Rat).SetInt(parseWhole(part)), nil
	}
	if len(match[1])-strings.Count(match[1], ".") > limit.WeightDigits {
		return nil, fault.Limitf("the weight %s is past the limit of %d digits", text.Quote(whole), limit.WeightDigits)
	}
	exponent, _ := text.Int([]byte(match[2]))
	if max(exponent, -exponent) > limit.WeightExponent {
		return nil, fault.Limitf("the exponent of the weight %s is past the limit of %d",
			text.Quote(whole), limit.WeightExponent)
	}
	w, _ := new(big.Rat).SetString(part) // the pattern admits nothing that it refuses
	return w, nil
}

// parseWhole reads an integer by halves, in nearly linear time, where package big takes quadratic time.
func parseWhole(s string) *big.Int {
	const short = 2000 // digits, below which halving gains nothing
	if len(s) <= short {
		n, _ := new(big.Int).SetString(s, 10)
		return n
	}
	high, low := s[:len(s)/2], s[len(s)/2:]
	powers := []product.Power{product.Of(parseWhole(high)), {Base: big.NewRat(10, 1), N: len(low)}}
	shifted, _ := product.Exact(context.Background(), powers)
	if s[0] == '-' {
		low = "-" + low
	}
	return new(big.Int).Add(shifted.Num(), parseWhole(low))
}

// IsChance reports whether p is from 0 to 1.
func IsChance(p *big.Rat) bool { return p != nil && p.Sign() >= 0 && p.Num().Cmp(p.Denom()) <= 0 }

// Complement returns 1-p.
func Complement(p *big.Rat) *big.Rat {
	if bottom := p.Denom(); bottom.IsUint64() && IsChance(p) {
		return ratio(bottom.Uint64()-p.Num().Uint64(), bottom.Uint64())
	}
	return new(big.Rat).Sub(big.NewRat(1, 1), p)
}

// Format spells w as a ratio. A long side is shortened by an exponent where that leaves few enough digits for a
// decimal, so that 1e-5000 stays short.
func Format(w *big.Rat) string {
	if w.IsInt() {
		return formatSide(w.Num())
	}
	return formatSide(w.Num()) + "/" + formatSide(w.Denom())
}

func formatSide(n *big.Int) string {
	s := n.String()
	zeros := min(len(s)-len(strings.TrimRight(s, "0")), limit.WeightExponent)
	if len(s) <= limit.WeightDigits || len(s)-zeros > limit.WeightDigits {
		return s
	}
	return fmt.Sprintf("%se%d", s[:len(s)-zeros], zeros)
}
