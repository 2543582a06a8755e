package linalg

// Arena hands out scratch slices and takes them all back at once. It stops
// allocating when it has seen its largest round. The zero value is ready for use.
type Arena struct {
	store []float64
	used  int
}

// Take returns n numbers of arbitrary content.
func (a *Arena) Take(n int) []float64 {
	a.used += n
	if a.used > len(a.store) {
		// Slices handed out earlier keep the old store alive.
		a.store = make([]float64, 2*a.used+cacheLine)
	}
	return a.store[a.used-n : a.used : a.used]
}

// cacheLine pads a store so that those of two workers do not share a line.
const cacheLine = 16

// Reset makes all the space available again.
func (a *Arena) Reset() { a.used = 0 }
