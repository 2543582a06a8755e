// Package input reads what people type and save: numbers, lists, experiment files and
// tables. It accepts every spelling that has one meaning, and refuses with the cause one
// that has two. Nothing is misread in silence.
package input

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var (
	symbols = strings.NewReplacer("−", "-", "–", "-", "×", "*", "·", "*", "⋅", "*", "**", "^", "÷", "/", "⁄", "/", "π", "pi",
		"½", "0.5", "¼", "0.25", "¾", "0.75", "⅓", "1/3", "⅔", "2/3")
	raised      = strings.NewReplacer("⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9", "⁻", "-", "⁺", "")
	superscript = regexp.MustCompile(`[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	operator    = regexp.MustCompile(`\s*([*/^%])\s*`)
	mixed       = regexp.MustCompile(`[\d.]\s*[½¼¾⅓⅔]|[½¼¾⅓⅔][\d.^⁰¹²³⁴⁵⁶⁷⁸⁹⁻]|[/÷^]\s*[⅓⅔]`)
	decimal     = regexp.MustCompile(`^(\d+(_\d+)*\.?(\d+(_\d+)*)?|\.\d+(_\d+)*)(e[-+]?\d+)?$`)
	factor      = regexp.MustCompile(`^([-+]?)([^*/^]+)(?:\^([-+]?)([^*/^]+))?([*/]|$)`)
	grouped     = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+$`)
)

// plain rewrites typeset symbols as they are typed.
func plain(text string) string {
	text = superscript.ReplaceAllStringFunc(text, func(s string) string { return "^" + raised.Replace(s) })
	return operator.ReplaceAllString(symbols.Replace(strings.ToLower(Trim(text))), "$1")
}

// Trim removes spaces of any kind, and byte-order marks, from both ends.
func Trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

// Number reads a finite number: 0.5, .5, 1e-6, 1_000, 1/2, ½, 50%, 2^-10, 3×10⁻⁴ or π/2. There are
// no sums, so that 0.3-0.5, meant as a range, is not taken for −0.2.
func Number(text string) (float64, error) {
	rest, percent := strings.CutSuffix(plain(text), "%")
	if strings.Contains(rest, ",") {
		return 0, fmt.Errorf("%q is not one number; write a decimal point, and no comma between thousands", text)
	}
	if mixed.MatchString(text) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	value, divide := 1.0, false
	for more := true; more; {
		m := factor.FindStringSubmatch(rest)
		if m == nil {
			return 0, fmt.Errorf("%q is not a number", text)
		}
		x, err := power(m[1], m[2], m[3], m[4])
		if err != nil {
			return 0, fmt.Errorf("%q %w", text, err)
		}
		if divide {
			value /= x
		} else {
			value *= x
		}
		rest, divide, more = rest[len(m[0]):], m[5] == "/", m[5] != ""
	}
	if value-value != 0 {
		return 0, fmt.Errorf("%q is not a finite number", text)
	}
	if percent {
		return tidy(value / 100), nil
	}
	if strings.Contains(plain(text), "10^") {
		return tidy(value), nil
	}
	return value, nil
}

// tidy removes the rounding of decimal arithmetic, so that 0.1 + 0.2 is the number typed as 0.3.
func tidy(x float64) float64 {
	if y, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64); err == nil {
		return y
	}
	return x
}

func power(sign, base, exponentSign, exponent string) (float64, error) {
	x, err := atom(base)
	if err == nil && exponent != "" {
		var e float64
		if e, err = atom(exponent); exponentSign == "-" {
			e = -e
		}
		if y := math.Pow(x, e); y == 0 && x != 0 {
			err = errRange
		} else {
			x = y
		}
	}
	if sign == "-" {
		x = -x
	}
	return x, err
}

var errRange = errors.New("is outside the range of float64")

func atom(text string) (float64, error) {
	if text == "pi" {
		return math.Pi, nil
	}
	if !decimal.MatchString(text) {
		return 0, errors.New("is not a number")
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if digits, _, _ := strings.Cut(text, "e"); err != nil || x == 0 && strings.ContainsAny(digits, "123456789") {
		return 0, errRange
	}
	return x, nil
}

// Whole reads a whole number from 0 to 2⁶⁴ − 1, in any spelling that [Number] reads.
func Whole(text string) (uint64, error) {
	typed := plain(text)
	if grouped.MatchString(typed) {
		return 0, fmt.Errorf("%q is ambiguous as a count; write it without points, as %s", text, strings.ReplaceAll(typed, ".", ""))
	}
	x, err := Number(text)
	if err != nil {
		return 0, err
	}
	if n, ok := new(big.Int).SetString(strings.ReplaceAll(typed, "_", ""), 10); ok && n.IsUint64() {
		return n.Uint64(), nil // exact also beyond 2⁵³
	}
	if x < 0 || x != math.Trunc(x) || x >= 0x1p64 {
		return 0, fmt.Errorf("%q must be a whole number from 0 to 2⁶⁴ − 1", text)
	}
	return uint64(x), nil
}

// Count is [Whole] up to 2⁶³ − 1.
func Count(text string) (int64, error) {
	n, err := Whole(text)
	if n > math.MaxInt64 {
		return 0, fmt.Errorf("%q is too large; the most is about 9e18", text)
	}
	return int64(n), err
}

// Switch reads true or false.
func Switch(text string) (bool, error) {
	switch strings.ToLower(Trim(text)) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q must be true or false", text)
}
