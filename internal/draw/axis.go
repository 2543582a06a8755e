package draw

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// place returns the coordinate of a value, or NaN if the scale has no place for it. Every
// axis is drawn as a linear one, over logarithms where need be.
func place(scale figure.Scale, v float64) float64 {
	if scale == figure.Log {
		v = math.Log10(v)
	}
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

// extent returns the coordinates that the axes should cover.
func extent(f figure.Figure) (xs, ys []float64) {
	if f.Field != nil && f.Field.Contours {
		return f.Field.X, f.Field.Y
	} else if f.Field != nil {
		return edges(f.Field.X), edges(f.Field.Y)
	}
	for _, s := range f.Series {
		for i, x := range s.X {
			x = place(f.X.Scale, x)
			if math.IsNaN(x) || f.X.Min != f.X.Max && (x < place(f.X.Scale, f.X.Min) || x > place(f.X.Scale, f.X.Max)) {
				continue
			}
			for _, values := range []figure.Values{s.Y, s.Low, s.High} {
				if i < len(values) && !math.IsNaN(place(f.Y.Scale, values[i])) {
					xs, ys = append(xs, x), append(ys, place(f.Y.Scale, values[i]))
				}
			}
		}
	}
	return xs, ys
}

func setAxis(a *plot.Axis, spec figure.Axis, values []float64, margin bool) {
	a.Label.Text, a.Label.Padding, a.Padding = spec.Label, 3, 0
	setFont(&a.Label.TextStyle, 9.5)
	setFont(&a.Tick.Label, 8.5)
	a.Tick.Length = 4
	a.Min, a.Max = place(spec.Scale, spec.Min), place(spec.Scale, spec.Max)
	if !(a.Min < a.Max) {
		a.Min, a.Max = 0, 1
		if len(values) > 0 {
			a.Min, a.Max = slices.Min(values), slices.Max(values)
		}
		pad := 0.04 * (a.Max - a.Min)
		if size := math.Abs(a.Max); a.Max-a.Min <= 1e-9*size+1e-300 {
			pad, margin = max(0.1*size, 0.5), true
		}
		if margin {
			a.Min, a.Max = a.Min-pad, a.Max+pad
		}
	}
	a.Tick.Marker = plot.TickerFunc(linearTicks)
	if spec.Scale != figure.Linear {
		a.Tick.Marker = plot.TickerFunc(decadeTicks)
	}
}

// roundTicks returns up to eight multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) []float64 {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/8)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 8 {
			step *= factor
		}
	}
	var ticks []float64
	for i := math.Ceil(low/step - 1e-9); i*step <= high+1e-9*step && len(ticks) < 10; i++ {
		ticks = append(ticks, min(max(i*step, low), high)+0)
	}
	return ticks
}

func label(v float64) string {
	if v == 0 {
		return "0"
	}
	return strings.Replace(strconv.FormatFloat(v, 'g', 10, 64), "-", "−", 2)
}

func linearTicks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for _, v := range roundTicks(low, high) {
		ticks = append(ticks, plot.Tick{Value: v, Label: label(v)})
	}
	return ticks
}

// decadeTicks marks an axis of decimal logarithms.
func decadeTicks(low, high float64) []plot.Tick {
	superscript := strings.NewReplacer("0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹", "-", "⁻")
	power := func(e float64) string { return "10" + superscript.Replace(strconv.Itoa(int(math.Round(e)))) }
	var ticks []plot.Tick
	switch span := high - low; {
	case span > 8:
		for _, e := range roundTicks(low, high) {
			ticks = append(ticks, plot.Tick{Value: e, Label: power(e)})
		}
	case span < 0.7 && math.Abs(low) < 300:
		for _, v := range roundTicks(math.Pow(10, low), math.Pow(10, high)) {
			ticks = append(ticks, plot.Tick{Value: math.Log10(v), Label: label(v)})
		}
	default:
		plain := span < 2.5 && math.Abs(low) < 4
		for e := math.Floor(low); e <= high; e++ {
			for digit := 1.0; digit < 10; digit++ {
				tick := plot.Tick{Value: e + math.Log10(digit)}
				if plain && (digit == 1 || digit == 2 || digit == 5) {
					tick.Label = label(digit * math.Pow(10, e))
				} else if digit == 1 {
					tick.Label = power(e)
				}
				if tick.Value >= low && tick.Value <= high {
					ticks = append(ticks, tick)
				}
			}
		}
	}
	return ticks
}
