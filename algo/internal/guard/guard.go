// Package guard calls a user's objective, which may panic or overwrite its argument.
package guard

import (
	"fmt"
	"math"
)

// Value returns f(x), or NaN with the cause if f panics. f is given a copy of x in scratch.
func Value(f func(x []float64) float64, scratch, x []float64) (value float64, panicked error) {
	defer func() {
		if cause := recover(); cause != nil {
			value, panicked = math.NaN(), fmt.Errorf("it panicked: %v", cause)
		}
	}()
	copy(scratch, x)
	return f(scratch), nil
}

// Fill is [Value] for a derivative. If f panics, all of out is NaN.
func Fill(f func(out, x []float64), out, scratch, x []float64) {
	defer func() {
		if recover() != nil {
			for i := range out {
				out[i] = math.NaN()
			}
		}
	}()
	copy(scratch, x)
	f(out, scratch)
}

// Start reports why x0 cannot be the start of a search in n variables.
func Start(n int, x0 []float64) error {
	switch {
	case n < 1:
		return fmt.Errorf("the dimension must be at least 1, not %d", n)
	case len(x0) != n:
		return fmt.Errorf("x0 must have %d coordinates for this problem, not %d", n, len(x0))
	}
	for i, x := range x0 {
		if x-x != 0 {
			return fmt.Errorf("x0 must be finite, but coordinate %d is %g", i+1, x)
		}
	}
	return nil
}

// First reports why what [Value] gave at x0 cannot begin a search.
func First(value float64, panicked error) error {
	switch {
	case panicked != nil:
		return fmt.Errorf("f must be finite at x0, but %w; choose another x0", panicked)
	case math.IsInf(value, 0):
		return fmt.Errorf("f must be finite at x0, but it is %g there: it overflows float64 or has a pole; "+
			"choose another x0", value)
	case math.IsNaN(value):
		return fmt.Errorf("f must be finite at x0, but it is %g there; choose another x0", value)
	}
	return nil
}

// Err returns the fault of an objective that has a method Err() error, as an external program has.
func Err(f interface{ Dim() int }) error {
	fallible, ok := f.(interface{ Err() error })
	if !ok {
		return nil
	}
	return fallible.Err()
}
