package org.activestim.workflow.serve;

/** A request that is answered with a status and a message, and has changed nothing. */
final class HttpRefusal extends RuntimeException {
    static final int BAD_REQUEST = 400;
    static final int FORBIDDEN = 403;
    static final int NOT_FOUND = 404;
    static final int WRONG_METHOD = 405;
    static final int CONFLICT = 409;
    static final int TOO_LARGE = 413;
    static final int TOO_MANY = 429;

    private static final long serialVersionUID = 1;

    final int status;

    HttpRefusal(int status, String problemAndCure) {
        super(problemAndCure);
        this.status = status;
    }

    static HttpRefusal bad(String problemAndCure) {
        return new HttpRefusal(BAD_REQUEST, problemAndCure);
    }
}
