package journal

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/trustwalk/trustwalk/internal/disk"
)

// stem begins the names of all files of this package. Beside each STEM.csv, a STEM.json says whose values it holds.
const stem = "evaluations"

// Search is all that decides the points and the values of a minimization. The budget and the time limit do not.
type Search struct {
	Problem   string   `json:"problem,omitempty"`
	Objective string   `json:"objective,omitempty"`
	Command   []string `json:"command,omitempty"`
	// Checksums has one for each script or table on which the values depend.
	Checksums []string  `json:"checksums,omitempty"`
	X0        []float64 `json:"x0"`
	FirstStep float64   `json:"first_step,omitempty"`
	Seed      uint64    `json:"seed"`
}

// Checksum returns an entry for [Search].
func Checksum(r io.Reader) (string, error) {
	hash := sha256.New()
	_, err := io.Copy(hash, r)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}

// name returns the stem under which the values of the search are set aside. No other search has it.
func (s Search) name() string {
	text, _ := json.Marshal(s) // it fails only for a number that is not finite, which write reports
	sum := sha256.Sum256(text)
	return fmt.Sprintf("%s-%x", stem, sum[:8])
}

func (s Search) write(path string) error {
	return disk.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(s)
	})
}

// switchTo makes the folder's file of values that of the given search. Those of another are set aside, and
// their new path is returned; they come back when that search does. After a crash between any two steps,
// each file of values still lies beside the right JSON file.
func switchTo(dir string, search Search) (setAside string, err error) {
	current := filepath.Join(dir, stem)
	if exists(current+".csv") || exists(current+".json") {
		owner, err := readOwner(current)
		if err != nil {
			return "", err
		}
		switch {
		case !hasValues(current + ".csv"):
		case owner.name() == search.name():
			return "", nil
		default:
			setAside, err = moveAside(dir, owner)
		}
		if err != nil {
			return "", err
		}
	}
	err = ignoreAbsence(os.Remove(current + ".csv")) // what is left is at most a header
	if err == nil {
		err = search.write(current + ".json")
	}
	earlier := filepath.Join(dir, search.name())
	if err == nil && exists(earlier+".csv") {
		err = os.Rename(earlier+".csv", current+".csv")
		if err == nil {
			err = ignoreAbsence(os.Remove(earlier + ".json"))
		}
	}
	return setAside, err
}

// moveAside gives the folder's file of values the name of its search, and returns its new path.
func moveAside(dir string, owner Search) (string, error) {
	aside := filepath.Join(dir, owner.name())
	for exists(aside + ".csv") { // only if someone has copied files about
		aside += "-again"
	}
	err := owner.write(aside + ".json")
	if err != nil {
		return "", err
	}
	return aside + ".csv", os.Rename(filepath.Join(dir, Name), aside+".csv")
}

func readOwner(stemPath string) (Search, error) {
	var owner Search
	text, err := os.ReadFile(stemPath + ".json")
	if err == nil {
		err = json.Unmarshal(text, &owner)
	}
	if err == nil && len(owner.X0) == 0 {
		err = errors.New("it names no start")
	}
	if err != nil {
		return owner, fmt.Errorf("%[1]s.json does not say whose values %[1]s.csv holds (%[2]w); "+
			"move what is there, or choose another --out", stemPath, err)
	}
	return owner, nil
}

// hasValues reports whether a file may hold anything but the header of a journal.
func hasValues(path string) bool {
	data, err := os.ReadFile(path)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	ours := strings.Join(header(strings.Count(string(data), ",x")+1), ",")
	return !strings.HasPrefix(ours, strings.TrimSuffix(string(data), "\n"))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func ignoreAbsence(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
