// Package trustwalk gives a program of your own the whole command line, with your parts beside the built-in ones:
//
//	func main() {
//		trustwalk.Main(
//			trustwalk.Problem("catenary", "cosh x", catenary{}, 2.3),
//			trustwalk.Rule("bold", "never shrinks after a success", bold),
//		)
//	}
//
// A name is made of lower-case letters and digits, with - or . between them, and begins with a letter. The
// description is what the list command shows. One value of a part serves all runs at once.
package trustwalk

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/added"
	"github.com/trustwalk/trustwalk/internal/cli"
	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
)

// Main runs the command line with the given parts, and exits. The commands that it prints begin with the name of
// the program's file. If a part is invalid or its name is taken, it says so and exits with status 2.
func Main(parts ...Part) {
	shell.Program = strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")
	for _, part := range parts {
		if err := part.register(); err != nil {
			fmt.Fprintf(os.Stderr, "%s: cannot add the %s %q: %v\n", shell.Program, part.kind, part.name, err)
			os.Exit(2)
		}
	}
	os.Exit(cli.Main())
}

// Part is something with a name that [Main] adds to the command line.
type Part struct {
	kind, name string
	// fault is nil unless the part is invalid.
	fault error
	// taken returns the names of this kind so far.
	taken func() []string
	add   func()
}

var validName = regexp.MustCompile(`^[a-z][a-z0-9]*([-.][a-z0-9]+)*$`)

func (p Part) register() error {
	switch {
	case !validName.MatchString(p.name):
		return errors.New("a name has lower-case letters and digits, with - or . between them, and begins with a letter")
	case slices.Contains(p.taken(), p.name):
		return errors.New("that name is taken")
	case p.fault != nil:
		return p.fault
	}
	p.add()
	return nil
}

// choice returns a part that becomes a value of a flag.
func choice[T any](kind, flag string, list *[]added.Part[T], part added.Part[T], missing bool) Part {
	p := Part{
		kind: kind,
		name: part.Name,
		add:  func() { *list = append(*list, part) },
		taken: func() []string {
			parameter, _ := experiment.Lookup(flag)
			return input.Choices(parameter)
		},
	}
	if missing {
		p.fault = errors.New("it is nil")
	}
	return p
}

func named[T any](name, description string, value T) added.Part[T] {
	return added.Part[T]{Name: name, Description: description, Value: value}
}

// Problem adds a value of --problem, with its start point.
func Problem(name, description string, f problem.Smooth, x0 ...float64) Part {
	return Family(name, description, func(int) problem.Smooth { return f }, x0...)
}

// Family adds a value of --problem that has several dimensions. build returns the problem in n variables, or nil
// if there is none. x0 is the start point in the usual dimension, and in others its coordinates are repeated.
func Family(name, description string, build func(n int) problem.Smooth, x0 ...float64) Part {
	family := added.Family{Build: build, Start: slices.Clone(x0)}
	p := choice("problem", "problem", &added.Problems, named(name, description, family), build == nil)
	if len(x0) == 0 {
		p.fault = errors.New("it needs a start point")
	} else if build != nil {
		f := build(len(x0))
		if f == nil || f.Dim() != len(x0) {
			p.fault = fmt.Errorf("its start point has %d coordinate(s), and it has no function of that dimension", len(x0))
		}
	}
	return p
}

// Model adds a value of --model. It makes every model of a run or, with --p, the good ones.
func Model(name, description string, source model.Source) Part {
	return choice("model", "model", &added.Models, named(name, description, source), source == nil)
}

// Adversary adds a value of --bad.
func Adversary(name, description string, bad model.Adversary) Part {
	return choice("adversary", "bad", &added.Adversaries, named(name, description, bad), bad == nil)
}

// Coin adds a value of --coin.
func Coin(name, description string, coin model.Coin) Part {
	return choice("coin", "coin", &added.Coins, named(name, description, coin), coin == nil)
}

// Rule adds a value of --rule. build is given the method that the flags describe, so a sweep can vary the rule's
// parameters through them. The rule must keep the radius within that method's DeltaMax.
func Rule(name, description string, build func(algo.Method) algo.Rule) Part {
	return choice("rule", "rule", &added.Rules, named(name, description, build), build == nil)
}

// Claim adds a claim, under its ID. It needs a Monitor or a Check. A claim without a Check is checked on the
// default experiment, unless flags describe another. One without Algorithms is taken to be about all three.
func Claim(c theory.Claim) Part {
	if len(c.Algorithms) == 0 {
		c.Algorithms = []algo.Algorithm{algo.Alg31, algo.Alg41, algo.Alg51}
	}
	p := Part{kind: "claim", name: c.ID, taken: cli.ClaimIDs, add: func() { cli.AddClaim(c) }}
	if c.Monitor == nil && c.Check == nil {
		p.fault = errors.New("it needs a Monitor or a Check")
	}
	return p
}
