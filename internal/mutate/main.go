// Mutate measures how many one-line faults the tests catch. It draws a seeded sample of faults, uniformly from all
// that it knows how to make in the given packages, and tries the tests on each. The source tree is never changed.
//
//	go run ./internal/mutate -out DIR -seed 1 -count 150 ./algo/... ./martingale/... ./montecarlo/... ./theory/...
//
// Each result is saved in DIR as it comes, and the same command goes on where it stopped. With -again it tries
// the saved survivors once more, and with -only it tries one mutant. It needs a POSIX shell, to limit the tests.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/sync/errgroup"
)

type options struct {
	root     string   // the root of the module
	packages []string // the packages to put faults in
	tests    string
	out      string
	seed     uint64
	count    int
	jobs     int
	budget   float64
	again    bool
	only     string
}

func main() {
	o := options{root: "."}
	flag.StringVar(&o.out, "out", "", "the folder for results")
	flag.StringVar(&o.tests, "tests", "./...", "the packages whose tests may catch a mutant, separated by spaces")
	flag.Uint64Var(&o.seed, "seed", 1, "the seed of the sample")
	flag.IntVar(&o.count, "count", 150, "the number of mutants, not counting those that do not compile")
	flag.IntVar(&o.jobs, "jobs", 2, "the number of mutants to try at once")
	flag.Float64Var(&o.budget, "budget", 60, "the CPU-seconds after which no further test is started on a mutant")
	flag.BoolVar(&o.again, "again", false, "try the saved survivors again")
	flag.StringVar(&o.only, "only", "", "try only the mutants whose names start with this, saved or not")
	flag.Parse()
	o.packages = flag.Args()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, o, os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "mutate:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, o options, w io.Writer) error {
	if o.out == "" || len(o.packages) == 0 || o.jobs < 1 {
		return errors.New("give -out, at least one job, and the packages to mutate")
	}
	var err error
	o.root, err = filepath.Abs(o.root)
	if err != nil {
		return err
	}
	o.out, err = filepath.Abs(o.out)
	if err != nil {
		return err
	}
	mutants, err := findMutants(ctx, o.root, o.packages)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "There are %d possible mutants.\n", len(mutants))
	rand.New(rand.NewPCG(o.seed, 0)).Shuffle(len(mutants), func(i, j int) {
		mutants[i], mutants[j] = mutants[j], mutants[i]
	})
	mutants = slices.DeleteFunc(mutants, func(m mutant) bool { return !strings.HasPrefix(m.name(), o.only) })
	if len(mutants) == 0 {
		return errors.New("there is no such mutant")
	}
	saved, err := openJournal(o.out, w)
	if err != nil {
		return err
	}
	suites, err := survey(ctx, o, w)
	if err != nil {
		return err
	}
	results, err := sample(ctx, o, mutants, suites, saved)
	if err != nil {
		return err
	}
	report(w, results)
	return nil
}

// sample returns the results of the first o.count mutants that compile.
func sample(ctx context.Context, o options, mutants []mutant, suites []suite, saved *journal) ([]result, error) {
	var results []result
	for len(results) < o.count && len(mutants) > 0 {
		batch := make([]result, min(o.count-len(results), len(mutants)))
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(o.jobs)
		for i, m := range mutants[:len(batch)] {
			old, known := saved.earlier[m.name()]
			repeat := o.only != "" || o.again && old.Outcome == survived
			if known && !repeat {
				batch[i] = old
				continue
			}
			group.Go(func() error {
				r, err := try(ctx, o, m, suites)
				if err != nil {
					return err
				}
				batch[i] = r
				return saved.add(r)
			})
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		mutants = mutants[len(batch):]
		results = append(results, slices.DeleteFunc(batch, func(r result) bool { return r.Outcome == invalid })...)
	}
	return results, nil
}
