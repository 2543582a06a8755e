package montecarlo

import "math"

// histogram counts numbers in bins of width 1 around the integers up to ±1,024, and of
// relative width 2⁻⁹ or less beyond. Its size depends on the range seen, not on the count.
type histogram struct {
	First  int32   `json:"first"` // the bin of Counts[0]
	Counts []int64 `json:"counts"`
}

const (
	linearBins = 1024
	binShift   = 52 - 10 // keeps ten bits of the mantissa
)

func binOf(v float64) int32 {
	bin := int32((math.Float64bits(math.Abs(v)+linearBins+0.5) - math.Float64bits(linearBins)) >> binShift)
	if v < 0 {
		return -bin
	}
	return bin
}

func centreOf(bin int32) float64 {
	if bin < 0 {
		return -centreOf(-bin)
	}
	edge := func(b int32) float64 { return math.Float64frombits(math.Float64bits(linearBins) + uint64(b)<<binShift) }
	return (edge(bin)+edge(bin+1))/2 - linearBins - 0.5
}

func (h *histogram) count(bin int32, n int64) {
	if uint(bin-h.First) >= uint(len(h.Counts)) {
		h.reach(bin)
	}
	h.Counts[bin-h.First] += n
}

// reach makes room for a bin.
func (h *histogram) reach(bin int32) {
	switch {
	case h.Counts == nil:
		h.First = bin
	case bin < h.First:
		h.Counts, h.First = append(make([]int64, h.First-bin), h.Counts...), bin
	}
	if missing := int(bin-h.First) + 1 - len(h.Counts); missing > 0 {
		h.Counts = append(h.Counts, make([]int64, missing)...)
	}
}

func (h *histogram) add(g histogram) {
	if len(g.Counts) == 0 {
		return
	}
	h.reach(g.First)
	h.reach(g.First + int32(len(g.Counts)) - 1)
	for i, n := range g.Counts {
		h.Counts[int(g.First-h.First)+i] += n
	}
}

// quantile returns the centre of the first bin at which the share q is reached, or NaN
// if the histogram is empty.
func (h *histogram) quantile(q float64) float64 {
	var total, seen int64
	for _, n := range h.Counts {
		total += n
	}
	for i, n := range h.Counts {
		if seen += n; float64(seen) >= q*float64(total) {
			return centreOf(h.First + int32(i))
		}
	}
	return math.NaN()
}
