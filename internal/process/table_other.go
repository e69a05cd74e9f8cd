//go:build unix && !linux

package process

import (
	"fmt"
	"os/exec"
	"strings"
	"syscall"
)

// tieToParent has nothing to add to the watchdog on these systems.
func tieToParent(*syscall.SysProcAttr) {}

func processTable(map[int]bool) []entry {
	listing, _ := exec.Command("ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid=", "-o", "rss=").Output()
	var table []entry
	for line := range strings.Lines(string(listing)) {
		var process entry
		if _, err := fmt.Sscan(line, &process.pid, &process.parent, &process.group, &process.resident); err == nil {
			process.resident <<= 10
			table = append(table, process)
		}
	}
	return table
}
