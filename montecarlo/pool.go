// Package montecarlo performs many runs of one setup on all cores and summarizes them.
//
// Run i takes its randomness from the seed and i alone, and results are collected in the
// order of i. An answer is therefore the same, bit for bit, for any number of workers,
// and any run can be replayed by itself. Memory does not grow with the number of runs.
package montecarlo

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

// Batch is a range of runs of one setup.
type Batch struct {
	Setup algo.Setup
	Seed  uint64
	First int // the number of the first run
	Runs  int

	// Workers is the number of goroutines. The default is one for each core.
	Workers int
	// Progress, if not nil, is told how many more runs are done. Calls do not overlap.
	Progress func(runs int)
}

// An Observer is shown every iteration of one run.
type Observer interface {
	Observe(it *algo.Iteration)
}

// A Finisher is an observer that may have seen enough before its run ends. The run is then
// censored there.
type Finisher interface {
	Observer
	Finished() bool
}

// Watch performs the batch. Each run is shown to an observer of its own, from observer,
// which is called concurrently. collect then receives that observer and the result, one
// run at a time and in order.
func Watch[O Observer](ctx context.Context, b Batch, observer func() O, collect func(run int, o O, r algo.Result)) error {
	type watched struct {
		observer O
		result   algo.Result
	}
	return each(ctx, b, fewChunks, func(ctx context.Context, r *algo.Runner, run int) (watched, error) {
		o := observer()
		observe := o.Observe
		if f, ok := Observer(o).(Finisher); ok {
			observe = func(it *algo.Iteration) {
				if f.Observe(it); f.Finished() {
					r.Halt()
				}
			}
		}
		result, err := r.Run(ctx, b.Seed, run, observe)
		return watched{observer: o, result: result}, refusal(result, err)
	}, func(run int, w watched) { collect(run, w.observer, w.result) })
}

// Results performs the batch and hands each result to collect, one at a time and in order.
func Results(ctx context.Context, b Batch, collect func(run int, r algo.Result)) error {
	// A bare result is small, so the other workers can go far past one long run.
	return each(ctx, b, max(2, 2048/(len(b.Setup.X0)+2)), func(ctx context.Context, r *algo.Runner, run int) (algo.Result, error) {
		result, err := r.Run(ctx, b.Seed, run, nil)
		return result, refusal(result, err)
	}, collect)
}

// refusal returns the error that ends a batch after this run. A run that fails is merely counted, unless it has
// found f to be noisy or the source of models broken: then the other runs mean nothing either.
func refusal(r algo.Result, err error) error {
	if err == nil && r.Err != nil && (errors.Is(r.Err, algo.ErrNoisy) || errors.Is(r.Err, model.ErrBroken)) {
		return r.Err
	}
	return err
}

const fewChunks = 16

// each lets a worker get ahead of the oldest unfinished run by the given number of chunks.
func each[T any](ctx context.Context, b Batch, ahead int, work func(context.Context, *algo.Runner, int) (T, error), collect func(int, T)) error {
	if b.Runs < 0 || b.First < 0 || b.Workers < 0 {
		return fmt.Errorf("runs (%d), the first run (%d) and workers (%d) must not be negative", b.Runs, b.First, b.Workers)
	}
	workers := b.Workers
	if workers == 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	workers = max(1, min(workers, b.Runs))
	size := min(max(b.Runs/(16*workers), 1), 128)
	q := newQueue(ahead*workers, func(chunk int, results []T) {
		for i, r := range results {
			collect(b.First+chunk*size+i, r)
		}
		if b.Progress != nil {
			b.Progress(len(results))
		}
	})
	group, ctx := errgroup.WithContext(ctx)
	for range workers {
		group.Go(func() error {
			runner, err := algo.NewRunner(b.Setup)
			for err == nil {
				var chunk int
				if chunk, err = q.claim(ctx); err != nil {
					break
				}
				if chunk*size >= b.Runs {
					<-q.room
					break
				}
				results := make([]T, min(size, b.Runs-chunk*size))
				for i := 0; i < len(results) && err == nil; i++ {
					results[i], err = work(ctx, runner, b.First+chunk*size+i)
				}
				if err == nil {
					q.deliver(chunk, results)
				}
			}
			return err
		})
	}
	return group.Wait()
}

// queue hands out chunks of work and puts their results back in order. The workers may
// get only so far ahead of the oldest unfinished chunk, which bounds the memory.
type queue[T any] struct {
	room    chan struct{}
	consume func(chunk int, results []T)

	mu                sync.Mutex
	claimed, consumed int
	waiting           map[int][]T
}

func newQueue[T any](window int, consume func(int, []T)) *queue[T] {
	return &queue[T]{room: make(chan struct{}, window), consume: consume, waiting: map[int][]T{}}
}

func (q *queue[T]) claim(ctx context.Context) (chunk int, err error) {
	select {
	case q.room <- struct{}{}:
	case <-ctx.Done():
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	q.claimed++
	return q.claimed - 1, ctx.Err()
}

func (q *queue[T]) deliver(chunk int, results []T) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting[chunk] = results
	for ; q.waiting[q.consumed] != nil; q.consumed++ {
		q.consume(q.consumed, q.waiting[q.consumed])
		delete(q.waiting, q.consumed)
		<-q.room
	}
}
