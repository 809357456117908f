package io.liverecord.it.extra.ear;

import jakarta.ejb.EJB;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** The way in, from the WAR that has no LiveRecord. */
@WebServlet("/depot/*")
@SuppressWarnings("serial")
public class DepotServlet extends HttpServlet {
    @EJB
    private Depot depot;

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) {
        String[] path = request.getPathInfo().split("/", -1);
        switch (path[1]) {
            case "admit" -> depot.admit(path[2]);
            case "timer" -> depot.storeByTimer(path[2]);
            case "native" -> depot.relabelInSql(path[2]);
            default -> depot.store(path[2], path[1]);
        }
    }
}
