package sweep

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// Open opens a folder for reading.
func Open(dir string) (*Folder, error) { return new(opener).open(dir) }

// opener opens folders. Each shard stores the whole plan with its table, so the opener decodes those only
// where their text differs from the last, and folders of one plan share them.
type opener struct {
	planText, examplesText json.RawMessage
	plan                   Plan
	id                     string
}

func (o *opener) open(dir string) (*Folder, error) {
	path := filepath.Join(dir, ManifestName)
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%w: %s holds no sweep: %w", ErrRefused, dir, err)
	}
	var stored struct {
		Manifest
		PlanText     json.RawMessage `json:"plan"`
		ExamplesText json.RawMessage `json:"examples"`
	}
	err = json.Unmarshal(text, &stored)
	if stored.Format > Format {
		return nil, fmt.Errorf("%w: %s has format %d, and this version reads up to %d; use a newer one",
			ErrRefused, dir, stored.Format, Format)
	}
	if err == nil && stored.Format < 1 {
		err = errors.New("it has no format number")
	}
	err = errors.Join(err, stored.Shard.Validate())
	if err == nil {
		err = o.decode(stored.PlanText, stored.ExamplesText)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %s is damaged: %w", ErrRefused, path, err)
	}
	f := &Folder{Manifest: stored.Manifest, Dir: dir, id: o.id}
	f.Plan, f.Examples = o.plan, o.plan.Base.Examples
	return f, nil
}

func (o *opener) decode(planText, examplesText json.RawMessage) error {
	if planText == nil {
		return errors.New("it has no plan")
	}
	if bytes.Equal(planText, o.planText) && bytes.Equal(examplesText, o.examplesText) {
		return nil
	}
	plan := Plan{Base: experiment.Default()}
	err := json.Unmarshal(planText, &plan)
	if err == nil && examplesText != nil {
		err = json.Unmarshal(examplesText, &plan.Base.Examples)
	}
	if err != nil {
		return err
	}
	*o = opener{planText: planText, examplesText: examplesText, plan: plan, id: plan.id()}
	return nil
}

// Sibling opens another folder for reading, and refuses it unless it holds the same plan or a shard of it. The two
// share the plan and its table.
func (f *Folder) Sibling(dir string) (*Folder, error) {
	other, err := f.opener.open(dir)
	if err != nil {
		return nil, err
	}
	return other, f.refuseForeign(other)
}

func (f *Folder) refuseForeign(other *Folder) error {
	if other.id != f.id {
		return fmt.Errorf("%w: %s holds another experiment", ErrRefused, other.Dir)
	}
	return nil
}
