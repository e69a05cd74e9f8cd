module example.com/mysolver

go 1.26.8

require schedlab v0.0.0

replace schedlab => ../..
