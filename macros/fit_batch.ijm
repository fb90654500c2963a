// Fits every subfolder that holds suite2p/ and stimlog.csv. Finished ones are skipped, so it is safe to run again.
// Writes: session 1/fit/connectivity.npy, session 2/fit/report.html
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the folder that holds the sessions");

setBatchMode(true);
names = getFileList(folder);
for (i = 0; i < names.length; i++) {
    session = folder + names[i];
    if (File.isDirectory(session + "suite2p") && File.exists(session + "stimlog.csv")
            && !File.exists(session + "fit/summary.json")) {
        print("Fitting " + names[i]);
        run("ActiveStim Fit...", "suite2p=[" + session + "suite2p] stimlog=[" + session + "stimlog.csv]"
            + " out=[" + session + "fit] overwrite");
    }
}
setBatchMode(false);
