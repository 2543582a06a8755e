package disk_test

import (
	"errors"
	"fmt"
	"os"

	"github.com/trustwalk/trustwalk/internal/disk"
)

func ExampleLock() {
	dir, _ := os.MkdirTemp("", "results")
	first, _ := disk.Lock(dir)
	_, err := disk.Lock(dir)
	fmt.Println(errors.Is(err, disk.ErrBusy), first.Close(), os.RemoveAll(dir))
	// Output: true <nil> <nil>
}
