// One turn of the loop on a ScanImage rig: fits the block just recorded, then writes the next one for ScanImage.
// The folder holds the block's Suite2p output and its TIFFs, one for each stimulus. The first TIFF is the log.
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");

firstTiff = "[" + folder + "stim_00001.tif]";
inputs = "suite2p=[" + folder + "suite2p] stimlog=" + firstTiff;
run("ActiveStim Fit...", inputs + " out=[" + folder + "fit] overwrite");

// The same TIFF is the template: the new groups copy its spirals, timing and power. They appear in next/scanimage.
run("ActiveStim Design...", inputs + " count=20 groupsize=4 template=" + firstTiff + " out=[" + folder + "next] overwrite");
