package sweep

import (
	"fmt"
	"iter"

	"github.com/trustwalk/trustwalk/algo"
)

// piece is a range of the runs of one cell.
type piece struct {
	Cell  int   `json:"cell"`
	First int64 `json:"first"`
	Runs  int64 `json:"runs"`
}

// largestPiece bounds the memory that the rows of one piece take.
const largestPiece = 20_000

// Shard is part Index of Count of a plan, from 1. The zero value is the whole plan.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// MaxShards is the most that a plan can be split into.
const MaxShards = 10_000

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Validate reports whether the shard exists.
func (s Shard) Validate() error {
	if s != (Shard{}) && (s.Index < 1 || s.Index > s.Count || s.Count > MaxShards) {
		return fmt.Errorf("a shard is I/N with 1 ≤ I ≤ N ≤ %d, not %v", MaxShards, s)
	}
	return nil
}

// UsefulShards returns the greatest number of shards that all have work, up to [MaxShards]. The plan must be valid.
func (p Plan) UsefulShards() int {
	return int(min(int64(p.size())*p.turnsInCell(), MaxShards))
}

// pieceSize is that of a plan without Precision, which has about 256 pieces unless they are swarms.
func (p Plan) pieceSize() int64 {
	if p.Rare != "" {
		return p.swarmSize()
	}
	return min(max(p.Runs*int64(p.size())/256, 50), largestPiece)
}

// turnsInCell returns the number of turns that it takes to deal a cell out to the shards. Each piece is a turn.
// With Precision the whole cell is one, because its pieces decide together where it ends.
func (p Plan) turnsInCell() int64 {
	if p.Precision > 0 {
		return 1
	}
	return (p.Runs-1)/p.pieceSize() + 1
}

// nextTurn returns the shard's first turn from the given one on, and the distance to each further one.
func (s Shard) nextTurn(from int64) (turn, stride int64) {
	if s.Count == 0 {
		return from, 1
	}
	stride = int64(s.Count)
	return from + (int64(s.Index-1)-from%stride+stride)%stride, stride
}

// cellsOf yields the cells in which a shard has work. It spends no time on the others.
func (p Plan) cellsOf(s Shard) iter.Seq[int] {
	return func(yield func(int) bool) {
		turns, cells := p.turnsInCell(), int64(p.size())
		for cell := int64(0); ; cell++ {
			turn, _ := s.nextTurn(cell * turns)
			cell = turn / turns
			if cell >= cells || !yield(int(cell)) {
				return
			}
		}
	}
}

// share yields the pieces of a cell that fall to a shard. With Precision they grow, so that the cell is looked
// at after every fifth or so more runs.
func (p Plan) share(cell int, s Shard) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		start := int64(cell) * p.turnsInCell()
		turn, stride := s.nextTurn(start)
		if p.Precision > 0 && turn != start {
			return
		}
		size := p.pieceSize()
		for first := (turn - start) * size; first < p.Runs; first += stride * size {
			if p.Precision > 0 {
				size, stride = min(100*algo.NextCheckpoint(first/100)-first, largestPiece), 1
			}
			if !yield(piece{Cell: cell, First: first, Runs: min(size, p.Runs-first)}) {
				return
			}
		}
	}
}
