// Makes phase masks for two groups of spots. The second has one spot at half drive and one out of the focal plane.
// Writes: masks/phase.npy, masks/masks.csv
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");

spots = "group,fx,fy,defocus,weight\n";
spots += "0,0.10,0.05,0,1\n0,-0.07,0.12,0,1\n0,0.03,-0.15,0,1\n";
spots += "1,0.11,-0.04,0,0.5\n1,-0.13,-0.08,3,1\n";
File.saveString(spots, folder + "spots.csv");

run("ActiveStim Hologram...", "spots=[" + folder + "spots.csv] width=792 height=600 compensate out=[" + folder + "masks] overwrite");
