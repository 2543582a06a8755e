package setting

import (
	"math"
	"strconv"
	"strings"
)

// List joins words as a sentence does: "a, b and c".
func List(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

var raise = strings.NewReplacer("0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷",
	"8", "⁸", "9", "⁹", "-", "⁻")

// Number writes x to six digits as a paper does: 10,000, −0.25, 10⁻⁶ or 2.5·10⁻⁸.
func Number(x float64) string {
	if x == math.Floor(x) && math.Abs(x) < 1e9 {
		return strings.Replace(Count(int64(x)), "-", "−", 1)
	}
	digits, exponent, scaled := strings.Cut(strconv.FormatFloat(x, 'g', 6, 64), "e")
	digits = strings.Replace(digits, "-", "−", 1)
	if !scaled {
		return digits
	}
	power, _ := strconv.Atoi(exponent) // FormatFloat wrote it.
	return strings.TrimPrefix(digits+"·", "1·") + "10" + raise.Replace(strconv.Itoa(power))
}

// Count writes a whole number with commas between its thousands.
func Count(n int64) string {
	text := strconv.FormatInt(n, 10)
	sign := strings.Count(text, "-")
	for i := len(text) - 3; i > sign; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Counted writes a count with its noun, which takes an s unless there is one.
func Counted(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}

// Point writes the first coordinates of a point.
func Point(x []float64) string {
	const most = 6
	var coordinates []string
	for _, c := range x[:min(len(x), most)] {
		coordinates = append(coordinates, strings.ReplaceAll(Number(c), ",", ""))
	}
	if len(x) > most {
		coordinates = append(coordinates, "…")
	}
	return "(" + strings.Join(coordinates, ", ") + ")"
}

var symbols = map[string]string{
	"gamma": "γ", "gamma-inc": "γ_inc", "gamma-dec": "γ_dec", "delta0": "δ₀", "delta-max": "δ_max",
	"eta0": "η₀", "eta1": "η₁", "eta2": "η₂", "eta3": "η₃", "beta": "β", "dim": "n", "bad": "bad model",
	"kappa-lg": "κ_Lg", "kappa-lh": "κ_Lh", "kappa-bfg": "κ_bfg",
}

// Symbol returns what a title or a legend calls a parameter, which is the paper's symbol if it has one.
func Symbol(name string) string {
	if symbol, known := symbols[name]; known {
		return symbol
	}
	return name
}
