package baseline

import "math"

// History is the best value of a run against its evaluations. The zero value has seen nothing.
type History struct {
	records     []record // one for each value below all before it
	evaluations int64
}

type record struct {
	evaluations int64
	value       float64
}

// Add counts one more evaluation, which gave that value. A [Method] of your own builds its history so.
func (h *History) Add(value float64) {
	if h.evaluations++; value < h.Best() {
		h.records = append(h.records, record{h.evaluations, value})
	}
}

// Evaluations returns the number of values that the run used.
func (h History) Evaluations() int64 { return h.evaluations }

// Best returns the least value, or +Inf if there was none.
func (h History) Best() float64 {
	if len(h.records) == 0 {
		return math.Inf(1)
	}
	return h.records[len(h.records)-1].value
}

// Reach returns the number of the first evaluation, from 1, with f ≤ target, if there was one.
func (h History) Reach(target float64) (evaluations int64, ok bool) {
	for _, r := range h.records {
		if r.value <= target {
			return r.evaluations, true
		}
	}
	return 0, false
}
