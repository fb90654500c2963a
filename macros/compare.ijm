// Active against random groups on a small built-in circuit.
// To simulate your own cells instead, add simulator=[the results folder of a fit], and raise count.
// Writes: comparison/curves.csv, comparison/savings.csv, comparison/comparison.html
folder = getArgument();
if (folder == "") folder = getDirectory("Choose a folder for the results");

circuit = "circuit=hubs neurons=30 modes=2";
experiment = "policies=[bayes, random] count=100 groupsize=4 repeats=2";
run("ActiveStim Compare...", circuit + " " + experiment + " out=[" + folder + "comparison] overwrite");
