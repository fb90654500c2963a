package org.activestim.fiji.bridge;

import java.util.Collection;
import java.util.Locale;

/** Finds the name that a user probably meant. */
final class Spelling {
    private Spelling() {}

    /** Such as " Did you mean rank?"; empty when nothing is close. */
    static String suggestion(String typed, Collection<String> names) {
        String plain = typed.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
        String best = "";
        int least = Math.min(3, plain.length() / 2 + 1);
        for (String name : names) {
            int edits = edits(plain, name);
            if (plain.length() >= 3 && (name.startsWith(plain) || name.endsWith(plain) || plain.contains(name))) {
                edits = Math.min(edits, 1);
            }
            if (edits < least) {
                least = edits;
                best = name;
            }
        }
        return best.isEmpty() ? "" : " Did you mean " + best + "?";
    }

    /** Letters added, dropped, changed or swapped with a neighbour. */
    private static int edits(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}
