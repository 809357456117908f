<?xml version="1.0" encoding="UTF-8"?>
<server>
  <featureManager>
    <feature>webProfile-10.0</feature>
    <feature>concurrent-3.0</feature>
    <feature>mpConfig-3.1</feature>
  </featureManager>

  <variable name="http.port" defaultValue="8080"/>
  <httpEndpoint id="defaultHttpEndpoint" host="127.0.0.1" httpPort="${http.port}" httpsPort="-1"/>

  <!-- Liberty has no default data source of its own. This one needs H2's jar in lib/global. -->
  <dataSource id="DefaultDataSource" type="javax.sql.XADataSource">
    <jdbcDriver libraryRef="global" javax.sql.XADataSource="org.h2.jdbcx.JdbcDataSource"/>
    <properties URL="jdbc:h2:mem:default;DB_CLOSE_DELAY=-1"/>
  </dataSource>

  <!-- Start servlets, and so LiveRecord, at deployment and not at the first request. -->
  <webContainer deferServletLoad="false"/>
  <applicationManager autoExpand="true" startTimeout="5m"/>
</server>
