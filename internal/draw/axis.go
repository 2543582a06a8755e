package draw

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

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
		return edges(f.X.Scale, f.Field.X), edges(f.Y.Scale, f.Field.Y)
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

// setAxes gives the plot's axes their ranges, labels and ticks.
func (l layout) setAxes() {
	f, x, y := l.figure, &l.plot.X, &l.plot.Y
	xs, ys := extent(f)
	setRange(x, f.X, xs, f.Field == nil)
	setRange(y, f.Y, ys, f.Field == nil)
	across, up := l.width-labelRoom-12, l.height-labelRoom
	if l.shaded() {
		across -= colourBarRoom
	}
	l.setLabels(x, f.X.Label, across)
	l.setLabels(y, f.Y.Label, up+15)

	// Take fewer ticks across until their labels have room.
	most := 8.0
	if f.X.Scale == figure.Linear && countsAcross(f) && x.Max-x.Min >= 2 {
		most = min(most, 1.5*(x.Max-x.Min))
	}
	xTicks := ticks(f.X.Scale, x.Min, x.Max, most)
	for ; most > 3 && collide(xTicks, x, across); most-- {
		xTicks = ticks(f.X.Scale, x.Min, x.Max, most-1)
	}
	x.Tick.Marker = plot.ConstantTicks(xTicks)
	y.Tick.Marker = plot.ConstantTicks(ticks(f.Y.Scale, y.Min, y.Max, 8))
}

func (l layout) setLabels(a *plot.Axis, name string, length vg.Length) {
	font := l.style(labelSize)
	a.Label.TextStyle.Handler, a.Label.TextStyle.Font = font.Handler, font.Font
	a.Label.Text = wrap(name, font, length)
	a.Label.Padding = 3
	a.Padding = 0
	a.Tick.Label.Handler, a.Tick.Label.Font = font.Handler, l.style(smallSize).Font
	a.Tick.Length = 4
}

// countsAcross reports whether all that was measured lies at whole numbers of the horizontal axis.
func countsAcross(f figure.Figure) bool {
	fractional := func(x float64) bool { return x != math.Floor(x) }
	return f.Field == nil && !slices.ContainsFunc(f.Series, func(s figure.Series) bool {
		return s.Kind != figure.Theory && slices.ContainsFunc(s.X, fractional)
	})
}

// collide reports whether two labels would touch on a horizontal axis of the given length.
func collide(ticks []plot.Tick, a *plot.Axis, length vg.Length) bool {
	end := vg.Length(math.Inf(-1))
	for _, tick := range ticks {
		if tick.Label == "" {
			continue
		}
		middle := length * vg.Length((tick.Value-a.Min)/(a.Max-a.Min))
		half := a.Tick.Label.Width(tick.Label)/2 + 3
		if middle-half < end {
			return true
		}
		end = middle + half
	}
	return false
}

func setRange(a *plot.Axis, spec figure.Axis, values []float64, margin bool) {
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
}

// ticks marks an axis with about the given number of labels at most.
func ticks(scale figure.Scale, low, high, most float64) []plot.Tick {
	if scale == figure.Linear {
		return linearTicks(low, high, most)
	}
	return decadeTicks(low, high, most)
}

// roundTicks returns multiples of 1, 2 or 5 times a power of ten, with no more steps than most between them.
func roundTicks(low, high, most float64) []float64 {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > most {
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

func linearTicks(low, high, most float64) []plot.Tick {
	var ticks []plot.Tick
	for _, v := range roundTicks(low, high, most) {
		ticks = append(ticks, plot.Tick{Value: v, Label: label(v)})
	}
	return ticks
}

// decadeTicks marks an axis of decimal logarithms.
func decadeTicks(low, high, most float64) []plot.Tick {
	power := func(e float64) string { return "10^(" + label(math.Round(e)) + ")" }
	var ticks []plot.Tick
	switch span := high - low; {
	case span > most:
		for _, e := range roundTicks(low, high, most) {
			ticks = append(ticks, plot.Tick{Value: e, Label: power(e)})
		}
	case span < 0.7 && math.Abs(low) < 300:
		for _, v := range roundTicks(math.Pow(10, low), math.Pow(10, high), most) {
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
