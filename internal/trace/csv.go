// Package trace has what the studies share about single runs: their CSV and figures, the claims that can be
// checked on them, and the command that replays one.
package trace

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// mostCoordinates is the number of coordinates of x that a trace has columns for.
const mostCoordinates = 100

// Writer writes one row for each iteration: the state before it, its decision, and the state after it,
// whose columns begin with next_. A number that is not finite is left empty.
type Writer struct {
	w           *bufio.Writer
	secondOrder bool
	noisy       bool
	row         []byte
	err         error
}

// NewWriter writes the header for runs of the setup.
func NewWriter(w io.Writer, s algo.Setup) *Writer {
	t := &Writer{w: bufio.NewWriter(w), secondOrder: s.Method.Algorithm == algo.Alg51, noisy: s.Noisy()}
	state := []string{"radius", "log10_radius", "f", "gradient_norm"}
	if t.secondOrder {
		state = append(state, "tau")
	}
	for i := range min(len(s.X0), mostCoordinates) {
		state = append(state, fmt.Sprint("x", i+1))
	}
	// is_accepted is accepted as 1 or 0, which every language reads as a number.
	header := "k,iterations,coin,walk,accepted,rho," + strings.Join(state, ",") +
		",is_accepted,next_" + strings.Join(state, ",next_")
	if t.noisy {
		header += ",estimates,true_rho,log10_samples"
	}
	_, t.err = t.w.WriteString(header + "\n")
	return t
}

// CoinName returns good, bad or, where no coin was tossed, nothing.
func CoinName(side model.Side) string { return [...]string{"bad", "", "good"}[side+1] }

// Observe writes the row of an iteration.
func (t *Writer) Observe(it *algo.Iteration) {
	t.row = fmt.Appendf(t.row[:0], "%d,%d,%s,%d,%t", it.K, max(it.Skipped, 1), CoinName(it.Coin), it.Walk, it.Accepted)
	t.add(it.Rho)
	t.addState(it.Radius, it.At)
	if it.Accepted {
		t.add(1)
	} else {
		t.add(0)
	}
	t.addState(it.NextRadius, it.Next)
	if t.noisy {
		t.row = append(t.row, ',')
		t.row = append(t.row, CoinName(it.Estimate.Coin)...)
		t.add(it.TrueRho, it.Estimate.Samples.Log10())
	}
	t.row = append(t.row, '\n')
	_, err := t.w.Write(t.row)
	t.err = cmp.Or(t.err, err)
}

func (t *Writer) addState(radius wide.Float, at *problem.Point) {
	t.add(radius.Float64(), radius.Log10(), at.Value(), at.GradNorm)
	if t.secondOrder {
		t.add(at.Tau())
	}
	t.add(at.X[:min(len(at.X), mostCoordinates)]...)
}

func (t *Writer) add(values ...float64) {
	for _, x := range values {
		t.row = append(t.row, ',')
		if x-x == 0 {
			t.row = strconv.AppendFloat(t.row, x, 'g', -1, 64)
		}
	}
}

// Err returns the first error in writing.
func (t *Writer) Err() error { return t.err }

// Flush writes what is buffered and returns the first error.
func (t *Writer) Flush() error { return cmp.Or(t.err, t.w.Flush()) }
