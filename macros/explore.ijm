// Designs the next block from a fit, saves every view of the fit as an image and a table, and opens the explorer.
// Writes: figures/matrix.png, figures/matrix.csv, figures/distance.png, figures/next-groups.png
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");
scene = "fit=[" + folder + "] groups=[" + folder + "design] fdr=0.01";

run("ActiveStim Design...", "trials=[" + folder + "trials.npz] count=20 groupsize=5 out=[" + folder + "design] overwrite");
run("ActiveStim Export Views...", scene + " view=all out=[" + folder + "figures] overwrite");
run("ActiveStim Explore...", scene);
