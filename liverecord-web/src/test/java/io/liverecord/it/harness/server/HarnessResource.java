package io.liverecord.it.harness.server;

import io.liverecord.it.harness.jdbc.Commits;
import io.liverecord.it.harness.jdbc.Statements;
import io.liverecord.it.harness.jdbc.TestDataSource;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.security.Principal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The server's side of {@code TestApp} and {@code Caller}. */
@RequestScoped
@Path("harness")
@Produces(MediaType.APPLICATION_JSON)
public class HarnessResource {
    @Inject
    private HttpServletRequest request;

    @GET
    @Path("caller")
    public Map<String, Object> caller() {
        Principal caller = request.getUserPrincipal();
        return caller == null ? Map.of() : Map.of("name", caller.getName(), "admin", request.isUserInRole("admin"));
    }

    @POST
    @Path("session")
    public void signIn() {
        request.getSession().setAttribute(TestAccounts.SIGNED_IN, request.getHeader("Authorization"));
    }

    @DELETE
    @Path("session")
    public void signOut() {
        request.getSession().invalidate();
    }

    @POST
    @Path("session/logout")
    public void logOut() throws ServletException {
        request.logout();
    }

    @POST
    @Path("session/timeout/{seconds}")
    public void setTimeout(@PathParam("seconds") int seconds) {
        request.getSession().setMaxInactiveInterval(seconds);
    }

    @PUT
    @Path("roles/{name}")
    public void setRoles(@PathParam("name") String name, List<String> roles) {
        TestAccounts.CHANGED_ROLES.put(name, Set.copyOf(roles));
    }

    @GET
    @Path("statements/count")
    public String countStatements() {
        return String.valueOf(Statements.count());
    }

    @GET
    @Path("statements")
    public List<String> statements(@QueryParam("after") long mark) {
        return Statements.after(mark);
    }

    @POST
    @Path("failing-commit")
    public void failCommit(@QueryParam("url") String url) {
        Commits.failDispatchersNext(url);
    }

    @GET
    @Path("failing-commit")
    public String isCommitFailureDue(@QueryParam("url") String url) {
        return String.valueOf(Commits.isFailureDue(url));
    }

    @POST
    @Path("sql")
    public List<List<String>> sql(Map<String, String> command) throws SQLException {
        TestDataSource unpooled = new TestDataSource();
        unpooled.setUrl(command.get("url"));
        try (Connection connection = unpooled.getConnection();
                Statement statement = connection.createStatement()) {
            return statement.execute(command.get("statement")) ? rows(statement.getResultSet()) : List.of();
        }
    }

    private static List<List<String>> rows(ResultSet result) throws SQLException {
        List<List<String>> rows = new ArrayList<>();
        while (result.next()) {
            List<String> row = new ArrayList<>();
            for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                row.add(result.getString(column));
            }
            rows.add(row);
        }
        return rows;
    }
}
