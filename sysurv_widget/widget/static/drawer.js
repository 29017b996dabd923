/* Built from js/ by `npm run build`. Do not edit. */
var j=globalThis,G=s=>s,k=j.trustedTypes,J=k?k.createPolicy("lit-html",{createHTML:s=>s}):void 0,z="$lit$",f=`lit$${Math.random().toFixed(9).slice(2)}$`,W="?"+f,gt=`<${W}>`,b=document,N=()=>b.createComment(""),R=s=>s===null||typeof s!="object"&&typeof s!="function",F=Array.isArray,et=s=>F(s)||typeof s?.[Symbol.iterator]=="function",D=`[ 	
\f\r]`,C=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,Q=/-->/g,Z=/>/g,_=RegExp(`>|${D}(?:([^\\s"'>=/]+)(${D}*=${D}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),K=/'/g,X=/"/g,st=/^(?:script|style|textarea|title)$/i,q=s=>(t,...e)=>({_$litType$:s,strings:t,values:e}),l=q(1),Nt=q(2),Rt=q(3),m=Symbol.for("lit-noChange"),c=Symbol.for("lit-nothing"),tt=new WeakMap,g=b.createTreeWalker(b,129);function it(s,t){if(!F(s)||!s.hasOwnProperty("raw"))throw Error("invalid template strings array");return J!==void 0?J.createHTML(t):t}var rt=(s,t)=>{let e=s.length-1,i=[],r,n=t===2?"<svg>":t===3?"<math>":"",o=C;for(let d=0;d<e;d++){let a=s[d],$,h,p=-1,v=0;for(;v<a.length&&(o.lastIndex=v,h=o.exec(a),h!==null);)v=o.lastIndex,o===C?h[1]==="!--"?o=Q:h[1]!==void 0?o=Z:h[2]!==void 0?(st.test(h[2])&&(r=RegExp("</"+h[2],"g")),o=_):h[3]!==void 0&&(o=_):o===_?h[0]===">"?(o=r??C,p=-1):h[1]===void 0?p=-2:(p=o.lastIndex-h[2].length,$=h[1],o=h[3]===void 0?_:h[3]==='"'?X:K):o===X||o===K?o=_:o===Q||o===Z?o=C:(o=_,r=void 0);let u=o===_&&s[d+1].startsWith("/>")?" ":"";n+=o===C?a+gt:p>=0?(i.push($),a.slice(0,p)+z+a.slice(p)+f+u):a+f+(p===-2?d:u)}return[it(s,n+(s[e]||"<?>")+(t===2?"</svg>":t===3?"</math>":"")),i]},B=class s{constructor({strings:t,_$litType$:e},i){let r;this.parts=[];let n=0,o=0,d=t.length-1,a=this.parts,[$,h]=rt(t,e);if(this.el=s.createElement($,i),g.currentNode=this.el.content,e===2||e===3){let p=this.el.content.firstChild;p.replaceWith(...p.childNodes)}for(;(r=g.nextNode())!==null&&a.length<d;){if(r.nodeType===1){if(r.hasAttributes())for(let p of r.getAttributeNames())if(p.endsWith(z)){let v=h[o++],u=r.getAttribute(p).split(f),w=/([.?@])?(.*)/.exec(v);a.push({type:1,index:n,name:w[2],strings:u,ctor:w[1]==="."?P:w[1]==="?"?I:w[1]==="@"?U:x}),r.removeAttribute(p)}else p.startsWith(f)&&(a.push({type:6,index:n}),r.removeAttribute(p));if(st.test(r.tagName)){let p=r.textContent.split(f),v=p.length-1;if(v>0){r.textContent=k?k.emptyScript:"";for(let u=0;u<v;u++)r.append(p[u],N()),g.nextNode(),a.push({type:2,index:++n});r.append(p[v],N())}}}else if(r.nodeType===8)if(r.data===W)a.push({type:2,index:n});else{let p=-1;for(;(p=r.data.indexOf(f,p+1))!==-1;)a.push({type:7,index:n}),p+=f.length-1}n++}}static createElement(t,e){let i=b.createElement("template");return i.innerHTML=t,i}};function y(s,t,e=s,i){if(t===m)return t;let r=i!==void 0?e._$Co?.[i]:e._$Cl,n=R(t)?void 0:t._$litDirective$;return r?.constructor!==n&&(r?._$AO?.(!1),n===void 0?r=void 0:(r=new n(s),r._$AT(s,e,i)),i!==void 0?(e._$Co??=[])[i]=r:e._$Cl=r),r!==void 0&&(t=y(s,r._$AS(s,t.values),r,i)),t}var S=class{constructor(t,e){this._$AV=[],this._$AN=void 0,this._$AD=t,this._$AM=e}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(t){let{el:{content:e},parts:i}=this._$AD,r=(t?.creationScope??b).importNode(e,!0);g.currentNode=r;let n=g.nextNode(),o=0,d=0,a=i[0];for(;a!==void 0;){if(o===a.index){let $;a.type===2?$=new H(n,n.nextSibling,this,t):a.type===1?$=new a.ctor(n,a.name,a.strings,this,t):a.type===6&&($=new O(n,this,t)),this._$AV.push($),a=i[++d]}o!==a?.index&&(n=g.nextNode(),o++)}return g.currentNode=b,r}p(t){let e=0;for(let i of this._$AV)i!==void 0&&(i.strings!==void 0?(i._$AI(t,i,e),e+=i.strings.length-2):i._$AI(t[e])),e++}},H=class s{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(t,e,i,r){this.type=2,this._$AH=c,this._$AN=void 0,this._$AA=t,this._$AB=e,this._$AM=i,this.options=r,this._$Cv=r?.isConnected??!0}get parentNode(){let t=this._$AA.parentNode,e=this._$AM;return e!==void 0&&t?.nodeType===11&&(t=e.parentNode),t}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(t,e=this){t=y(this,t,e),R(t)?t===c||t==null||t===""?(this._$AH!==c&&this._$AR(),this._$AH=c):t!==this._$AH&&t!==m&&this._(t):t._$litType$!==void 0?this.$(t):t.nodeType!==void 0?this.T(t):et(t)?this.k(t):this._(t)}O(t){return this._$AA.parentNode.insertBefore(t,this._$AB)}T(t){this._$AH!==t&&(this._$AR(),this._$AH=this.O(t))}_(t){this._$AH!==c&&R(this._$AH)?this._$AA.nextSibling.data=t:this.T(b.createTextNode(t)),this._$AH=t}$(t){let{values:e,_$litType$:i}=t,r=typeof i=="number"?this._$AC(t):(i.el===void 0&&(i.el=B.createElement(it(i.h,i.h[0]),this.options)),i);if(this._$AH?._$AD===r)this._$AH.p(e);else{let n=new S(r,this),o=n.u(this.options);n.p(e),this.T(o),this._$AH=n}}_$AC(t){let e=tt.get(t.strings);return e===void 0&&tt.set(t.strings,e=new B(t)),e}k(t){F(this._$AH)||(this._$AH=[],this._$AR());let e=this._$AH,i,r=0;for(let n of t)r===e.length?e.push(i=new s(this.O(N()),this.O(N()),this,this.options)):i=e[r],i._$AI(n),r++;r<e.length&&(this._$AR(i&&i._$AB.nextSibling,r),e.length=r)}_$AR(t=this._$AA.nextSibling,e){for(this._$AP?.(!1,!0,e);t!==this._$AB;){let i=G(t).nextSibling;G(t).remove(),t=i}}setConnected(t){this._$AM===void 0&&(this._$Cv=t,this._$AP?.(t))}},x=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(t,e,i,r,n){this.type=1,this._$AH=c,this._$AN=void 0,this.element=t,this.name=e,this._$AM=r,this.options=n,i.length>2||i[0]!==""||i[1]!==""?(this._$AH=Array(i.length-1).fill(new String),this.strings=i):this._$AH=c}_$AI(t,e=this,i,r){let n=this.strings,o=!1;if(n===void 0)t=y(this,t,e,0),o=!R(t)||t!==this._$AH&&t!==m,o&&(this._$AH=t);else{let d=t,a,$;for(t=n[0],a=0;a<n.length-1;a++)$=y(this,d[i+a],e,a),$===m&&($=this._$AH[a]),o||=!R($)||$!==this._$AH[a],$===c?t=c:t!==c&&(t+=($??"")+n[a+1]),this._$AH[a]=$}o&&!r&&this.j(t)}j(t){t===c?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,t??"")}},P=class extends x{constructor(){super(...arguments),this.type=3}j(t){this.element[this.name]=t===c?void 0:t}},I=class extends x{constructor(){super(...arguments),this.type=4}j(t){this.element.toggleAttribute(this.name,!!t&&t!==c)}},U=class extends x{constructor(t,e,i,r,n){super(t,e,i,r,n),this.type=5}_$AI(t,e=this){if((t=y(this,t,e,0)??c)===m)return;let i=this._$AH,r=t===c&&i!==c||t.capture!==i.capture||t.once!==i.once||t.passive!==i.passive,n=t!==c&&(i===c||r);r&&this.element.removeEventListener(this.name,this,i),n&&this.element.addEventListener(this.name,this,t),this._$AH=t}handleEvent(t){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,t):this._$AH.handleEvent(t)}},O=class{constructor(t,e,i){this.element=t,this.type=6,this._$AN=void 0,this._$AM=e,this.options=i}get _$AU(){return this._$AM._$AU}_$AI(t){y(this,t)}},nt={M:z,P:f,A:W,C:1,L:rt,R:S,D:et,V:y,I:H,H:x,N:I,U,B:P,F:O},bt=j.litHtmlPolyfillSupport;bt?.(B,H),(j.litHtmlVersions??=[]).push("3.3.3");var ot=(s,t,e)=>{let i=e?.renderBefore??t,r=i._$litPart$;if(r===void 0){let n=e?.renderBefore??null;i._$litPart$=r=new H(t.insertBefore(N(),n),n,void 0,e??{})}return r._$AI(s),r};var T={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},at=s=>(...t)=>({_$litDirective$:s,values:t}),L=class{constructor(t){}get _$AU(){return this._$AM._$AU}_$AT(t,e,i){this._$Ct=t,this._$AM=e,this._$Ci=i}_$AS(t,e){return this.update(t,e)}update(t,e){return this.render(...e)}};var{I:Pt}=nt;var lt=s=>s.strings===void 0;var yt={},ct=(s,t=yt)=>s._$AH=t;var pt=at(class extends L{constructor(s){if(super(s),s.type!==T.PROPERTY&&s.type!==T.ATTRIBUTE&&s.type!==T.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!lt(s))throw Error("`live` bindings can only contain a single expression")}render(s){return s}update(s,[t]){if(t===m||t===c)return t;let e=s.element,i=s.name;if(s.type===T.PROPERTY){if(t===e[i])return m}else if(s.type===T.BOOLEAN_ATTRIBUTE){if(!!t===e.hasAttribute(i))return m}else if(s.type===T.ATTRIBUTE&&e.getAttribute(i)===t+"")return m;return ct(s),t}});function ht(s,t){return{render({model:e,el:i}){let r=(h,p={})=>e.send({intent:h,...p}),n=new Map,o=!1;function d(){o=!1;let[h,p,v]=["props","backdrop","help"].map(w=>e.get(w));if(!Object.keys(h).length)return;let u={props:h,backdrop:p,help:v,send:r,el:i,local:n,redraw:a};ot(s(u),i),t?.(u)}function a(){o||queueMicrotask(d),o=!0}i.addEventListener("focusin",h=>{Y(h).dataset.lmSuppressShortcuts="true"}),e.on("change:props",a),e.on("change:backdrop",a);let $=new ResizeObserver(a);return t&&$.observe(i),d(),()=>$.disconnect()}}}function Y(s){return s.target}function E(s){return`${(100*s).toFixed(2)}%`}function A(s,t,{off:e=!1,primary:i=!1,hint:r}={}){return l`<button class="sv-button ${i?"sv-primary":""}" type="button"
    title=${r??c} aria-disabled=${e} @click=${()=>e||t()}>${s}</button>`}function $t(s,t,e,i,{hint:r,name:n}={}){return l`<label class="sv-field" title=${r??c}>${s}
    <select aria-label=${n??s} @change=${o=>i(Y(o).value)}>
      ${t.map(o=>l`<option value=${o.value} .selected=${pt(o.value===e)}>${o.label}</option>`)}
    </select></label>`}function dt(s,t){let e=i=>i.currentTarget.removeAttribute("open");return l`<details class="sv-help" @focusout=${e}
    @keydown=${i=>i.key==="Escape"&&e(i)}>
    <summary aria-label="Explain: ${s}" title="What is this?">?</summary><p>${t}</p>
  </details>`}function V(s,{head:t,rows:e}){return l`<div class="sv-table" tabindex="0" role="group" aria-label=${s}><table>
    <caption>${s}</caption>
    <thead><tr>${t.map(i=>l`<th scope="col">${i}</th>`)}</tr></thead>
    <tbody>${e.map(([i,...r])=>l`<tr><th scope="row">${i}</th>${r.map(n=>l`<td>${n}</td>`)}</tr>`)}</tbody>
  </table></div>`}function M({mark:s,colour:t}){return l`<span class="sv-badge" style="--sv-group: ${t}">${s}</span>`}function ut(s,t){return l`<progress aria-label=${s} max="1" .value=${t}></progress>`}function vt({family:s,matrix:t}){return l`<div class="sv-columns">
    <div>
      <div class="sv-subtitle">Which came from which</div>
      <ul class="sv-family">${s.map(e=>l`<li style="margin-left: ${20*e.depth}px">${e.depth?"\u21B3 ":""}${M(e)}
            ${e.name} <span class="sv-muted">${e.origin}</span></li>`)}</ul>
    </div>
    <div class="sv-table"><table class="sv-overlap">
      <caption>Overlap (Jaccard)</caption>
      <thead><tr><td></td>
        ${t.map(e=>l`<th scope="col" aria-label=${e.name}>${M(e)}</th>`)}
      </tr></thead>
      <tbody>${t.map(e=>l`<tr><th scope="row">${M(e)} ${e.name}</th>${e.overlaps.map(i=>l`<td style="--sv-share: ${E(.45*i)}">${i.toFixed(2)}</td>`)}</tr>`)}</tbody>
    </table></div>
  </div>`}async function xt(s,{el:t,local:e,redraw:i}){try{await navigator.clipboard.writeText(s),e.set("copied",[s,"Copied."])}catch{getSelection()?.selectAllChildren(t.querySelector(".sv-code")),e.set("copied",[s,"The code is selected: press Ctrl+C or \u2318C."])}i()}function mt(s,t,e,i){let[r,n]=i.local.get("copied")??[];return l`<div class="sv-row sv-file">
      ${A(t,()=>xt(s,i))}
      <span role="status">${r===s?n:""}</span>
    </div>
    <pre class="sv-code" tabindex="0" aria-label=${e}>${s}</pre>`}function Tt({kind:s,action:t,path:e,status:i,clash:r},{send:n,el:o}){let d=()=>o.querySelector(`[name=${s}]`).value,a=()=>n("write_file",{kind:s,path:d()}),$=()=>n("write_file",{kind:s,path:e,replace:!0});return l`<div class="sv-row sv-file">
    ${A(t,a)}
    <input class="sv-text" name=${s} aria-label="File for: ${t}" spellcheck="false" .value=${e}
      @keydown=${h=>h.key==="Enter"&&a()}>
    <span role="status">${i}</span>
    ${r?A("Replace it",$):c}
  </div>`}function ft({code:s,files:t},e){return l`${t.map(i=>Tt(i,e))}
    ${mt(s,"Copy as code","Python that reproduces the cards",e)}`}function At({sentences:s,tables:t}){return l`${s.map(e=>l`<p>${e}</p>`)}
    <div class="sv-columns">${t.map(e=>V(e.caption,e))}</div>`}var Mt=["100","200","1000","5000"].map(s=>({value:s,label:s}));function wt(s){let t=l`<div class="sv-null-chart" role="img"
    aria-label="Best scores on shuffled outcomes, with the score of ${s.name} marked">
    ${s.heights.map(e=>l`<i style="height: ${E(e)}"></i>`)}
    <div class="sv-observed" style="left: ${E(s.observed)}">${M(s)}</div>
    ${s.ticks.map(([e,i])=>l`<span class="sv-tick sv-tick-x" style="--sv-at: ${E(e)}">${i}</span>`)}
  </div>
  <div class="sv-footnote">Grey: the best score found in each shuffle</div>`;return l`<div class="sv-null" style="--sv-group: ${s.colour}">
    <div class="sv-subtitle">${M(s)} ${s.name}</div>
    ${s.heights.length?t:c}
    <p>${s.verdict}</p>
  </div>`}function _t({running:s,canStart:t,fraction:e,status:i,nulls:r,holdout:n},o){let{send:d,local:a,redraw:$}=o,h=String(a.get("runs")??"1000"),p=u=>{a.set("runs",u),$()};return l`<div class="sv-row">
      ${A(s?"Cancel":"Run permutation test",()=>s?d("stop_validating"):d("validate",{runs:Number(h)}),{primary:!s,off:!s&&!t})}
      ${s?ut("Permutations",e):$t("Shuffles",Mt,h,p)}
      <span class="sv-progress-text">${i}</span>
    </div>
    <div class="sv-nulls">${r.map(wt)}</div>
    <div class="sv-subtitle">Unseen subjects</div>
    <div class="sv-row">
      ${n.canReveal?A("Reveal",()=>d("reveal")):c}<p>${n.text}</p>
    </div>
    ${n.table?V(n.table.caption,n.table):c}`}var Ht={prose:At,compare:vt,validate:_t,keep:ft};function Et(s){let{props:t,backdrop:e,send:i}=s,{open:r}=t,n=({name:o,label:d})=>l`<button class="sv-tab" type="button" data-tab=${o} aria-expanded=${o===r?.name}
      @click=${()=>i("open_tab",{tab:o===r?.name?null:o})}>${d}</button>`;return l`<div class="sv-tabs" role="group" aria-label="More">
      ${t.tabs.map(n)}${r?dt(r.label,r.help):c}
    </div>
    ${r?l`<div class="sv-drawer" role="region" aria-label=${r.label}>
          ${Ht[e.view](e,s)}</div>`:c}`}function Ct({props:s,local:t,el:e}){let i=s.open?.name;i&&t.has("tab")&&t.get("tab")!==i&&e.scrollIntoView({block:"nearest"}),t.set("tab",i)}var _e=ht(Et,Ct);export{_e as default};
/*! Bundled license information:

lit-html/lit-html.js:
lit-html/directive.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
