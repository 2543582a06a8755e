package verify

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory"
)

// Matrix says which claims catch which sabotage.
type Matrix struct {
	Sabotages []Caught `json:"sabotages"`
}

// Caught is a sabotage with the claims that it violates.
type Caught struct {
	Name        string   `json:"name"`
	Description string   `json:"description"`
	CaughtBy    []string `json:"caught_by"`
}

// RunMatrix checks the request under every sabotage, in place of its own.
func RunMatrix(ctx context.Context, r Request) (*Matrix, error) {
	r.Sabotage = ""
	p, err := r.plan()
	if err != nil {
		return nil, err
	}
	advance := r.Begin(int64(len(p.claims)*len(sabotage.All())), "checks")
	r.Progress = func(int64, string) func(int) { return advance }
	matrix := &Matrix{}
	for _, s := range sabotage.All() {
		r.Sabotage = s.Name
		result, err := Run(ctx, r)
		if err != nil {
			return nil, err
		}
		row := Caught{Name: s.Name, Description: s.Description, CaughtBy: []string{}}
		for _, o := range result.Claims {
			if o.Verdict == theory.Violated {
				row.CaughtBy = append(row.CaughtBy, o.ID)
			}
		}
		matrix.Sabotages = append(matrix.Sabotages, row)
	}
	return matrix, nil
}

// Err returns an error that names the sabotages that no claim caught, if there are any.
func (m *Matrix) Err() error {
	var missed error
	for _, row := range m.Sabotages {
		if len(row.CaughtBy) == 0 {
			missed = errors.Join(missed, fmt.Errorf("no claim caught %s", row.Name))
		}
	}
	return missed
}

// Table has a row for each sabotage.
func (m *Matrix) Table() study.Table {
	table := study.Table{Header: []string{"sabotage", "what is broken", "claims violated"}}
	for _, row := range m.Sabotages {
		table.Add(row.Name, row.Description, strings.Join(row.CaughtBy, ", "))
	}
	return table
}
