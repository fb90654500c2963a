// Fits every subfolder that holds a recording and its log, goes on after one that fails, and ends with a table of
// outcomes and verdicts. Finished ones are only listed, so it is safe to run again; add refit to fit them afresh.
// Writes: session 1/fit/connectivity.npy, session 2/fit/report.html, outcomes.csv
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the folder that holds the sessions");

run("ActiveStim Fit Batch...", "folder=[" + folder + "]");
