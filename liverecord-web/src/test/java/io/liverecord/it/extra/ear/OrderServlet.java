package io.liverecord.it.extra.ear;

import jakarta.ejb.EJB;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

@WebServlet("/depot/message/*")
@SuppressWarnings("serial")
public class OrderServlet extends HttpServlet {
    @EJB
    private Orders orders;

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) {
        orders.send(request.getPathInfo().substring(1));
    }
}
