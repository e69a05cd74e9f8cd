// Schedlab runs, checks and reports experiments on scheduling algorithms.
package main

import "schedlab"

func main() { schedlab.Main() }
