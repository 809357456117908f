<?xml version="1.0" encoding="UTF-8"?>
<server>
  <featureManager>
    <feature>webProfile-10.0</feature>
    <feature>concurrent-3.0</feature>
    <feature>mpConfig-3.1</feature>
  </featureManager>

  <variable name="http.port" defaultValue="8080"/>
  <httpEndpoint id="defaultHttpEndpoint" host="127.0.0.1" httpPort="${http.port}" httpsPort="-1"/>

  <!-- Start servlets, and so LiveRecord, at deployment and not at the first request. -->
  <webContainer deferServletLoad="false"/>
  <applicationManager autoExpand="true" startTimeout="5m"/>
</server>
