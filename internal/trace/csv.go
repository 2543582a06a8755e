// Package trace has what the studies share about single runs: their CSV and figures, the claims that can be
// checked on them, and the command that replays one.
package trace

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

// mostCoordinates is the number of coordinates of x that a trace has columns for.
const mostCoordinates = 100

// Writer writes one row for each iteration. A number that is not finite is left empty.
type Writer struct {
	w           *bufio.Writer
	secondOrder bool
	row         []byte
	err         error
}

// NewWriter writes the header for runs of the setup.
func NewWriter(w io.Writer, s algo.Setup) *Writer {
	t := &Writer{w: bufio.NewWriter(w), secondOrder: s.Method.Algorithm == algo.Alg51}
	header := "k,iterations,coin,walk,accepted,rho,radius,log10_radius,f,gradient_norm"
	if t.secondOrder {
		header += ",tau"
	}
	for i := range min(len(s.X0), mostCoordinates) {
		header += fmt.Sprint(",x", i+1)
	}
	_, t.err = t.w.WriteString(header + "\n")
	return t
}

// CoinName returns good, bad or, where no coin was tossed, nothing.
func CoinName(side model.Side) string { return [...]string{"bad", "", "good"}[side+1] }

// Observe writes the row of an iteration.
func (t *Writer) Observe(it *algo.Iteration) {
	row := fmt.Appendf(t.row[:0], "%d,%d,%s,%d,%t", it.K, max(it.Skipped, 1), CoinName(it.Coin), it.Walk, it.Accepted)
	add := func(values ...float64) {
		for _, x := range values {
			if row = append(row, ','); x-x == 0 {
				row = strconv.AppendFloat(row, x, 'g', -1, 64)
			}
		}
	}
	add(it.Rho, it.Radius.Float64(), it.Radius.Log10(), it.At.Value(), it.At.GradNorm)
	if t.secondOrder {
		add(it.At.Tau())
	}
	add(it.At.X[:min(len(it.At.X), mostCoordinates)]...)
	t.row = append(row, '\n')
	_, err := t.w.Write(t.row)
	t.err = cmp.Or(t.err, err)
}

// Err returns the first error in writing.
func (t *Writer) Err() error { return t.err }

// Flush writes what is buffered and returns the first error.
func (t *Writer) Flush() error { return cmp.Or(t.err, t.w.Flush()) }
